# A SIMULATED study: no real whale is in it. The true values are in data/truth/.
# Every other setting is in tohora's docs/reference/config.md.
format_version: 1
seed: 1

study:
  title: A simulated right whale study
  data_source: Simulated by tohora. The true values are in data/truth/.
  simulated: true

species:
  name: southern right whale

# The simulation holds every animal of its population.
status:
  whole_population: true
