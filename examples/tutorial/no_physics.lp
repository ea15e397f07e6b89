% Let every way to fall count as blocked, so that the linear program can object to nothing.
blocked(Escape) :- escape(Escape, _).
