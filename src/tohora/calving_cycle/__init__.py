"""The calving-cycle model of Payne et al. (1990), as extended by Best et al. (2001)."""
