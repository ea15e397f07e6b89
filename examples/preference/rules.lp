% By default a grasp lasts until the agent withdraws, so to lower a thing and lift it again is no
% event. But a robot's fingers may open unseen. So prefer that a thing which stops on another is
% not held, even though its support then changes twice.
priority(unseen_release, Level + 5) :- priority(continuity, Level).

:~ held(A, Scene), still(A, Scene), above(A, _, Scene),
   priority(unseen_release, Level). [1@Level, A, Scene]
