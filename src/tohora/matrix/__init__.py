"""The stage-structured matrix model of females: calf, juvenile, adult."""
