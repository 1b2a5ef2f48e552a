"""DXF drawings: pipes in, and a labelled network out."""
