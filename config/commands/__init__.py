"""The subcommands of `pingcha`. Each takes the parsed arguments."""
