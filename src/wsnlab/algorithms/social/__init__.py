"""Methods modelled on human behaviour: markets, teams, status, hiking."""
