# Put your exports in data/sightings/, then run `tohora check` and `tohora run`.
# Every other setting is in tohora's docs/config.md.
format_version: 1
seed: 1

study:
  title: Photo-identification study

species:
  name: southern right whale
  min_interval: 2   # shortest possible calving interval: 2 for right whales, 1 for humpbacks
  cycle_length: 3   # the usual interval, which the missed-calf corrections assume

bootstrap:
  reference: south_africa   # right whales (Best et al. 2001); null for no comparison

# The calving interval comes from your sightings. The rest is BORROWED from southern right
# whales, and the report marks it so. Replace each value and source that you know better.
matrix:
  calf_survival:
    {value: 0.914, distribution: uniform, lower: 0.837, upper: 0.914, borrowed: true,
     source: "Brandão et al. 2012, South African right whales"}
  juvenile_survival:
    {value: 0.98, distribution: logit_normal, logit_sd: 0.5, se: 0.07, borrowed: true,
     source: "Rayment & Childerhouse 2011, New Zealand right whales; the logit SD is inferred"}
  adult_survival:   # or your own estimate: {key: recapture.survival}
    {value: 0.98, distribution: logit_normal, logit_sd: 0.5, se: 0.07, borrowed: true,
     source: "Rayment & Childerhouse 2011, New Zealand right whales; the logit SD is inferred"}
  age_at_first_reproduction:
    {value: 7.67, distribution: uniform, lower: 7, upper: 9, borrowed: true,
     source: "Brandão et al. 2011, South African right whales"}
  female_share:
    {value: 0.5, borrowed: true, source: "Carroll et al. 2011, New Zealand right whales"}
  # Without a starting number of females, projections are relative to today's.
  # abundance: {value: 500, year: 2025, source: "Your own estimate"}
