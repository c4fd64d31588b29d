# The New Zealand study. Every setting is described in tohora's docs/reference/config.md.
format_version: 1
seed: 1

study:
  title: Southern right whales at the Auckland Islands, 2006–2012
  data_source: >-
    Table 3.2 of A. R. Davidson's master's thesis, University of Otago; see also Davidson, Rayment,
    Dawson, Webster & Slooten (2018), doi:10.1080/00288330.2017.1397034.

species:
  name: southern right whale
  min_interval: 2
  cycle_length: 3

bootstrap:
  reference: south_africa

matrix:
  life_cycle: published
  calving_interval: {key: interval.mean, variant: observed}
  calf_survival:
    {value: 0.914, distribution: uniform, lower: 0.837, upper: 0.914, borrowed: true,
     source: "Brandão et al. 2012, South Africa"}
  # The thesis does not say what spread it drew from. 0.5 is inferred from the width of its results.
  juvenile_survival:
    {value: 0.98, distribution: logit_normal, logit_sd: 0.5, se: 0.07,
     source: "Rayment & Childerhouse 2011; the logit SD is inferred"}
  adult_survival:
    {value: 0.98, distribution: logit_normal, logit_sd: 0.5, se: 0.07,
     source: "Rayment & Childerhouse 2011; the logit SD is inferred"}
  age_at_first_reproduction:
    {value: 7.67, distribution: uniform, lower: 7, upper: 9, borrowed: true,
     source: "Brandão et al. 2011, South Africa"}
  female_share: {value: 0.5, source: "Carroll et al. 2011"}
  abundance:
    {value: 1074, distribution: fixed, lower: 812, upper: 1339, year: 2009,
     source: "Carroll et al. 2013"}

projection:
  runs: 10000
  years: 30
  yearly_sds: [0, 0.1, 0.5, 1]

perturbation:
  plausible:   # the thesis's appendix A.2
    calf_survival: [0.834, 0.964]
    juvenile_survival: [0.91, 1]
    transition: [0.08, 0.12]
    adult_survival: [0.91, 1]
    fecundity: [0.13, 0.18]
