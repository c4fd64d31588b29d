# The calving-cycle model on published tables, feeding the matrix. See data/README.md.
format_version: 1
seed: 1

study:
  title: Southern right whales off South Africa, 1979-1998
  data_source: Tables 1 and 4 of Best, Brandão & Butterworth (2001), J. Cetacean Res. Manage., special issue 2

species:
  name: southern right whale
  min_interval: 2

calving_cycle:
  refits: 1000
  # max_interval: 6   # the default chooses among 4 to 7 years; 6 is a close rival to 5 here

matrix:
  # Calving rate, survival, first-year survival and age at first calving, drawn together.
  rates_from: calving_cycle
  female_share: {value: 0.5, borrowed: true, source: "Tormosov et al. 1998, as Best et al. assume"}
