# Humpback whales off east Australia, from two published m-arrays in data/recapture/.
format_version: 1
seed: 1

study:
  title: East Australian humpback whales, 1994-2009
  data_source: >-
    Tables 3 and 4 of a study of Breeding Stock E1 humpbacks at Hervey Bay and Eden, from the
    Pacific Whale Foundation's catalogue.
  caveats:
    - The females are known mothers, and the post-yearlings are whales seen at least twice. The
      numbers alive describe those two overlapping sets, not the whole stock.

species:
  name: humpback whale
  min_interval: 1
  cycle_length: 2

bootstrap:
  reference: null

recapture:
  headline: females.csv
  # The paper's values, from the full histories. An m-array allows only half the fit tests.
  files:
    females.csv: {c_hat: 1.35}
    post-yearlings.csv: {c_hat: 1.25}

growth_limits:
  maximum: 1.118
  source: The plausible maximum for humpbacks of Zerbini et al. (2010), as the E1 study quotes it
