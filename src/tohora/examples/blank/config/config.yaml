# Put your exports in data/sightings/, then run `tohora check` and `tohora run`.
# Every other setting is in tohora's docs/reference/config.md.
format_version: 1
seed: 1

study:
  title: Photo-identification study

# A common or scientific name. Without one, a Species column in the sightings is used.
# tohora's docs/species.md lists the presets, and the values that you can state instead.
species:
  name: ""

# The assessment names an IUCN category only if your study covers a whole population.
# status:
#   whole_population: true

# State a rate only to replace the one that tohora would use. The report marks any that is borrowed.
# matrix:
#   adult_survival: {value: 0.97, source: "Your own estimate"}
