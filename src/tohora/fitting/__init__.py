"""The one maximum-likelihood fitter.

Describe a model as a `likelihood.Likelihood`, fit it with `search.maximise` (or `search.refit` in
a bootstrap), read the `fit.Fit`, and take intervals from `profile.profile_interval`.
"""
