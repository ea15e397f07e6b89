"""The first stage: from any kind of input to tracks or facts. `sources` chooses the kind."""
