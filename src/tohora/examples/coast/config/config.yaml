# A SIMULATED study on a real coastline: no real dolphin or place is in it. The true numbers are in
# data/truth/. Every other setting is in tohora's docs/reference/config.md.
format_version: 1
seed: 1

study:
  title: Simulated dolphins along a coast
  data_source: Simulated by tohora. The true numbers are in data/truth/.
  simulated: true

species:
  name: bottlenose dolphin

# The areas to report on. Each is some places, a box, or a polygon in a GeoJSON file.
areas:
  North: {places: [North Point, Long Beach]}
  South: {places: [The Bar, Gull Rocks, South Cape]}
  Reserve: {latitude: [40.25, 40.55], longitude: [-9.3, -8.8]}

# Each is a column of data/covariates.csv.
covariates:
  prey: {affects: [survival, calving]}
