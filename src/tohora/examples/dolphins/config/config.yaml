# A SIMULATED study of one summer: no real dolphin is in it. The true number is in data/truth/.
# Every other setting is in tohora's docs/reference/config.md.
format_version: 1
seed: 1

study:
  title: A simulated summer with dolphins
  data_source: Simulated by tohora. The true number is in data/truth/.
  simulated: true

species:
  name: bottlenose dolphin
