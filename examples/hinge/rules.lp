% Nothing here says where there is a hinge. The bar would tip off its prop without one, and the
% default theory finds that. But once the hand is there, a grasp explains the bar just as well.

% So say that things are never glued, and that a hinge lasts while its parts meet.
:- rigid(A, B, Scene), joinable(A, B, Scene).

priority(lasting_hinges, Level + 5) :- priority(fastening, Level).

:~ revolute(A, B, Scene), A < B, next(Scene, Later), meets(A, B, Later),
   not revolute(A, B, Later), priority(lasting_hinges, Level). [1@Level, A, B, Scene]

% hinged(A, B, Scene): the lexicon's `attached` does not tell a hinge from a grasp. This does.
hinged(A, B, Scene) :- revolute(A, B, Scene).
#show hinged/3.
