% CUES: what a thing looks to be doing, which states that allows, and the price of each.
%
% Odds are log odds times 100: above zero is for, and below zero against.

% cued(A, Scene): the track of A has cues of its own.
#defined cued/2.
% estimated(A, Scene): it has none and it moves, so the path model gives them. Only a theory that
% has the next line is given such cues.
#defined estimated/2.
% sharp(A, Scene): it has cues of its own, and its outline was measured in every frame.
#defined sharp/2.
% lasts(Percent, Scene): the length of the scene, in percent of a second.
#defined lasts/2.
% looks_carried(A, Odds, Scene): the odds that A is in the air, times the scene's seconds.
#defined looks_carried/3.
% looks_lifted(A, Odds, Scene), looks_landed(A, Odds, Scene): it may happen as the scene begins.
#defined looks_lifted/3.
#defined looks_landed/3.
% looks_real(A, Odds, Scene): the track is of one thing that is carried, and not of a robot's link.
#defined looks_real/3.
% looks_on_thing(A, Odds, Scene): if A rests here, it is on a thing and not on the table.
#defined looks_on_thing/3.
% looks_falling(A, Scene), looks_pushed(A, Scene): that is likelier than not.
#defined looks_falling/2.
#defined looks_pushed/2.
% looks_gripped(A, Scene): if A rests here, it is likely to be lifted again with no release.
#defined looks_gripped/2.
% grasping(A, Lift, Scene), releasing(A, Landing, Scene): if A is lifted or lands as that other
% scene begins, the fingers are on it in this one.
#defined grasping/3.
#defined releasing/3.
% crosses(A, Scene): A comes into view over the picture's edge, or goes out.
#defined crosses/2.
% ruled_out(Change, Scene): given only when asking what the best model without it would cost.
#defined ruled_out/2.

% possible(A, State, Scene): something speaks for the state. Rest needs no evidence.
possible(A, resting, Scene) :- thing(A, Scene).
possible(A, pushed, Scene) :- looks_pushed(A, Scene).
possible(A, falling, Scene) :- looks_falling(A, Scene).
possible(A, carried, Scene) :- movable(A), looks_carried(A, _, Scene), not looks_falling(A, Scene).
possible(A, spurious, Scene) :- doubtful(A, _), thing(A, Scene).

% movable(A): at some time there is a sign that A is in the air.
movable(A) :- looks_carried(A, Odds, _), Odds > 0.
movable(A) :- 1 { looks_lifted(A, _, Scene); looks_landed(A, _, Scene) }, thing(A, Scene).
movable(A) :- earlier(airborne(A), _).

% doubtful(A, Odds): the track may be of no real thing. If so, it is of none throughout.
doubtful(A, Odds) :- looks_real(A, Odds, _), threshold(doubt, Least), Odds < Least.
:- state(A, spurious, _), thing(A, Scene), not state(A, spurious, Scene).

% spurious(A, Scene): it bears nothing, and is excused from stability by being grounded.
spurious(A, Scene) :- state(A, spurious, Scene).
grounded(A, Scene) :- spurious(A, Scene).
:- spurious(A, Scene), 1 { stands(A, Scene); rests_on(_, A, Scene); joined(A, _, Scene) }.
#show spurious/2.

% falling(A, Scene): nothing holds A, not even a hinge. It too is grounded, which is the paper's
% only way to say that nothing in the scene supports it.
falling(A, Scene) :- state(A, falling, Scene), not joined(A, _, Scene), not stands(A, Scene).
grounded(A, Scene) :- falling(A, Scene).
#show falling/2.

% What is let go just before it falls has not been put down.
:- releasing(A, Landing, Scene), lands(A, Landing), next(Scene, Later), looks_falling(A, Later).

% A part of a long movie takes up the states that the last one left.
was(A, falling, Scene) :- earlier(falling(A), Scene).
was(A, carried, Scene) :- earlier(airborne(A), Scene), not earlier(falling(A), Scene).
was(A, resting, Scene) :- earlier((rests_on(A, _); spurious(A)), Scene),
                          not earlier(airborne(A), Scene).

:- ruled_out(lifts(A), Scene), lifts(A, Scene).
:- ruled_out(lands(A), Scene), lands(A, Scene).

% price(Cost, A, Reason, Scene): what a model pays. A cue that it agrees with costs less than zero.
price(-Odds * Weight, A, carried, Scene) :- airborne(A, Scene), looks_carried(A, Odds, Scene),
                                            weight(carried, Weight).
price(100 * (Weight - Odds), A, lifted, Scene) :- lifts(A, Scene), looks_lifted(A, Odds, Scene),
                                                  weight(change, Weight).
price(100 * (Weight - Odds), A, landed, Scene) :- lands(A, Scene), looks_landed(A, Odds, Scene),
                                                  weight(change, Weight).
price(-Time * Weight, A, pushed, Scene) :- state(A, pushed, Scene), lasts(Time, Scene),
                                           weight(pushed, Weight).
price(-100 * Weight, A, falling, Scene) :- state(A, falling, Scene), weight(fall, Weight).
price(Odds * Weight, A, spurious, always) :- spurious(A, _), doubtful(A, Odds),
                                             weight(real, Weight).

% What crosses the picture's edge is seldom on its support, and nothing stays in the air by itself.
price(100 * Weight, A, crossing, Scene) :- crosses(A, Scene), not airborne(A, Scene),
                                           weight(crossing, Weight).
price(Time * Weight, A, unheld, Scene) :- state(A, carried, Scene), not held(A, Scene),
    not riding(A, Scene), lasts(Time, Scene), weight(unheld, Weight).
