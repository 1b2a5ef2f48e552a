"""GBJ 15-88, water supply and drainage in buildings."""

NAME = "GBJ 15-88"
