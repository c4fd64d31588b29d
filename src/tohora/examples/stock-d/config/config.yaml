# The catches here are SYNTHETIC. Put the real ones in data/growth_limits/, one file with the
# columns year,catch for each series, and delete synthetic-catches.csv.
format_version: 1

study:
  title: Limits on the growth of Stock D humpback whales
  data_source: Variants from Brandão & Butterworth (2011), J. Cetacean Res. Manage., special issue 3

species:
  name: humpback whale
  min_interval: 1
  cycle_length: 2

bootstrap:
  reference: null

growth_limits:
  # These give the classic bound, an instantaneous 0.126. The IWC later lowered it to 0.106; to use
  # that, replace `limits` with `maximum: 1.112`.
  limits: {calving_rate: 0.5, survival: 0.99, age_at_first_calving: 5}
  source: Brandão & Butterworth (2011), who note that the IWC later lowered it to λ = 1.112
  other_estimates:   # as λ; the paper prints an instantaneous 0.101 (0.028 to 0.175)
    - {name: "Surveys, 1982-94 (IWC 1996)", value: 1.106, lower: 1.028, upper: 1.191}
  periods: [[1968, 1972], [1968, 1977], [1982, 1994]]
  capacity_change: [1930, 1960]   # for the variants with a k_multiplier
