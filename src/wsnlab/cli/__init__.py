"""The command line: arguments and messages only. Commands import what they need when they run."""
