"""From the files that field teams export to clean sightings. Only this package knows them."""
