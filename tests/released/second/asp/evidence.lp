% EVIDENCE: where the tracks carry graded cues, choose the account that agrees with them best.
%
% Odds are log odds times 100: above zero is for, and below zero against. Their prices are in
% weights.lp. For a thing with no cues, the rules of stops.lp and trips.lp decide alone.

% cued(A, Scene): A has cues about being carried.
% sharp(A, Scene): it has cues, and its outline was measured in the pixels of every frame.
#defined cued/2.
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
% grasping(A, Lift, Scene), releasing(A, Landing, Scene): if A is lifted or lands as that other
% scene begins, the fingers are on it in this one.
#defined grasping/3.
#defined releasing/3.
% crosses(A, Scene): A comes into view over the picture's edge, or goes out.
#defined crosses/2.
% open(Agent, Scene): the gripper is too open to hold anything.
#defined open/2.

% airborne(A, Scene): A is off its support, or goes with it through the air. This is the choice.
{ airborne(A, Scene) } :- cued(A, Scene).
#show airborne/2.

% was(A, State, Scene): its state in the scene before, if that is known.
was(A, airborne, Later) :- airborne(A, Scene), next(Scene, Later).
was(A, resting, Later) :- cued(A, Scene), not airborne(A, Scene), next(Scene, Later).
was(A, airborne, Scene) :- earlier(airborne(A), Scene).
was(A, resting, Scene) :- earlier(rests_on(A, _), Scene), not earlier(airborne(A), Scene).

% lifts(A, Scene), lands(A, Scene): the state changes as the scene begins.
lifts(A, Scene) :- was(A, resting, Scene), airborne(A, Scene).
lands(A, Scene) :- was(A, airborne, Scene), cued(A, Scene), not airborne(A, Scene).

% fell(A, Scene): a fall has just ended.
fell(A, Later) :- freed(A, Scene), next(Scene, Later), not freed(A, Later).

% riding(A, Scene): A lies on or in something that is held.
riding(A, Scene) :- rests_on(A, B, Scene), held(B, Scene), cued(B, Scene).
riding(A, Scene) :- rests_on(A, B, Scene), riding(B, Scene).

% gripped(A, Scene): A is still, or already, on its support in the fingers.
gripped(A, Scene) :- grasping(A, Lift, Scene), lifts(A, Lift).
gripped(A, Scene) :- releasing(A, Landing, Scene), lands(A, Landing).

% in_hand(A, Scene): some agent may hold A, even one whose outline is lost.
in_hand(A, Scene) :- gripped(A, Scene), not freed(A, Scene).
in_hand(A, Scene) :- airborne(A, Scene), not freed(A, Scene).
{ holds(Agent, A, Scene) : agent(Agent) } 1 :- in_hand(A, Scene).

% What is possible. A state changes only where something is seen to happen.
:- lifts(A, Scene), not looks_lifted(A, _, Scene), not loose(A, Scene).
:- lands(A, Scene), not looks_landed(A, _, Scene), not fell(A, Scene).
:- releasing(A, Landing, Scene), lands(A, Landing), adjacent(Scene, Other), loose(A, Other).
:- fell(A, Scene), airborne(A, Scene).
:- airborne(A, Scene), rests_on(A, _, Scene), not riding(A, Scene), not freed(A, Scene).
:- cued(A, Scene), held(A, Scene), not in_hand(A, Scene).
:- holds(Agent, _, Scene), open(Agent, Scene).

% ruled_out(Change, Scene): given only when asking what the best account without it would cost.
#defined ruled_out/2.
:- ruled_out(lifts(A), Scene), lifts(A, Scene).
:- ruled_out(lands(A), Scene), lands(A, Scene).

% price(Cost, A, Reason, Scene): what the account pays. A cue that it agrees with has a cost
% below zero.
price(-Odds * Weight, A, carried, Scene) :- airborne(A, Scene), looks_carried(A, Odds, Scene),
                                            weight(carried, Weight).
price(Change * 100 - Odds * 100, A, lifted, Scene) :- lifts(A, Scene), looks_lifted(A, Odds, Scene),
                                                      weight(change, Change).
price(Change * 100 - Odds * 100, A, landed, Scene) :- lands(A, Scene), looks_landed(A, Odds, Scene),
                                                      weight(change, Change).
price(-Odds * Weight, A, doubted, Scene) :- lifts(A, Scene), looks_real(A, Odds, Scene),
                                            weight(real, Weight).

% Movies often end in the middle of a carry, but seldom begin there.
% entered(A, Scene): A has just come into view.
price(Weight * 100, A, begun, Scene) :- airborne(A, Scene), not was(A, _, Scene),
                                        not entered(A, Scene), weight(begun, Weight).
entered(A, Later) :- next(Scene, Later), thing(A, Later), not thing(A, Scene).

% What crosses the picture's edge is seldom on its support.
price(Weight * 100, A, crossing, Scene) :- crosses(A, Scene), not airborne(A, Scene),
                                           weight(crossing, Weight).

% The shape of a sharp path, and the agent's distance from it, are evidence too.
% traced(A, Scene): A has such a path.
traced(A, Scene) :- cued(A, Scene), sharp(A, Scene).
price(Time * Weight, A, path, Scene) :- traced(A, Scene), aloft(A, Scene), not airborne(A, Scene),
                                        lasts(Time, Scene), weight(aloft, Weight).
price(Time * Weight, A, path, Scene) :- traced(A, Scene), placed(A, Scene), airborne(A, Scene),
                                        lasts(Time, Scene), weight(placed, Weight).
price(Time * Weight, A, path, Scene) :- traced(A, Scene), travels(A, Scene), not airborne(A, Scene),
    still(A, Scene), lasts(Time, Scene), weight(paused, Weight).
price(Weight * 100, A, kept, Scene) :- traced(A, Scene), lands(A, Landing), lifts(A, Scene),
    Landing < Scene, trip(A, Trip, Landing), trip(A, Trip, Scene), weight(kept, Weight).
price(Weight * 100, A, fall, Scene) :- traced(A, Scene), loose(A, Scene), not airborne(A, Scene),
                                       weight(fall, Weight).

% Nothing stays in the air by itself.
price(Time * Weight, A, unheld, Scene) :- airborne(A, Scene), not held(A, Scene),
    not riding(A, Scene), not freed(A, Scene), lasts(Time, Scene), weight(unheld, Weight).

:~ price(Cost, A, Reason, Scene), priority(cues, Level). [Cost@Level, A, Reason, Scene]
:~ cued(A, Scene), not airborne(A, Scene), not stands(A, Scene),
   priority(evidence, Level). [1@Level, A, Scene, unfooted]
:~ gripped(A, Scene), not held(A, Scene), not riding(A, Scene),
   priority(evidence, Level). [1@Level, A, Scene, gripped]

% on_thing(A, Odds, Scene): the cue, and more for each sharp outline that A is squarely above.
on_thing(A, Odds + Count * Weight, Scene) :- looks_on_thing(A, Odds, Scene), weight(stacked, Weight),
    Count = #count { B : sharp(A, Scene), squarely_above(A, B, Scene), sharp(B, Scene) }.

:~ rests_on(A, table, Scene), on_thing(A, Odds, Scene), Odds > 0,
   priority(support, Level). [Odds@Level, A, Scene]
:~ rests_on(A, B, Scene), B != table, on_thing(A, Odds, Scene), Odds < 0,
   priority(support, Level). [-Odds@Level, A, Scene]
