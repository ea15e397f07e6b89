% TRIPS: between one place and the next, does a thing go through the air or along its support?

% position(A, X, Y, Scene): A is there, with Y upwards. If it moves, these are its furthest points.
#defined position/4.
% goes(A, Way, Rise, Scene): how far A goes in the scene, in all and upwards.
#defined goes/4.

% travels(A, Scene): A is on its way, though it may be pausing.
travels(A, Scene) :- thing(A, Scene), not placed(A, Scene).

% continues(A, Scene): A travelled in the scene before.
continues(A, Later) :- travels(A, Scene), next(Scene, Later).

% trip(A, Trip, Scene): a run of scenes in which A travels, named by its first.
trip(A, Scene, Scene) :- travels(A, Scene), not continues(A, Scene).
trip(A, Trip, Later) :- trip(A, Trip, Scene), next(Scene, Later), travels(A, Later).

% end(A, Trip, End, Scene): the origin or the goal of a trip is the place of A in that scene.
% A trip lacks one if A is in hand, or out of view at that end, or if it ends in a fall.
end(A, Trip, origin, Scene) :- trip(A, Trip, Trip), next(Scene, Trip), placed(A, Scene).
end(A, Trip, goal, Later) :- trip(A, Trip, Scene), next(Scene, Later), placed(A, Later),
                             not freed(A, Scene).

% base(A, Trip, X, Y): heights are measured from here: an end, or failing that the lowest point.
base(A, Trip, X, Y) :- end(A, Trip, _, Scene), position(A, X, Y, Scene).
base(A, Trip, X, Y) :- trip(A, Trip, Trip), not end(A, Trip, _, _),
                       (Y, X) = #min { (Up, Across) : trip(A, Trip, Scene),
                                                      position(A, Across, Up, Scene) }.

% chord(A, Trip, X, Y, Right, Up): the straight line from the origin, at X and Y, to the goal.
chord(A, Trip, X, Y, ToX - X, ToY - Y) :- end(A, Trip, origin, From), position(A, X, Y, From),
                                          end(A, Trip, goal, To), position(A, ToX, ToY, To).

% height(A, Trip, Height, Scene): sliding away from the camera also rises in the picture, but in a
% straight line. So height counts from the nearest point of the chord, Share percent along it.
height(A, Trip, Y - FromY - Up * Clamped / 100, Scene) :-
    chord(A, Trip, FromX, FromY, Right, Up), trip(A, Trip, Scene), position(A, X, Y, Scene),
    Share = ((X - FromX) * Right + (Y - FromY) * Up) / ((Right * Right + Up * Up) / 100 + 1),
    Clamped = (|Share| - |Share - 100| + 100) / 2.

% With no chord, it counts from a gentle slope such as a slide might take.
height(A, Trip, Y - BaseY - |X - BaseX| * Slope / 100, Scene) :-
    base(A, Trip, BaseX, BaseY), not chord(A, Trip, _, _, _, _), threshold(slope, Slope),
    trip(A, Trip, Scene), position(A, X, Y, Scene).

% high(A, Threshold, Scene): the height reaches that threshold.
high(A, Threshold, Scene) :- height(A, _, Height, Scene), Threshold = (hop; lift),
                             threshold(Threshold, Least), Height >= Least, not side_on(Scene).

% offset(A, Trip, End, Across, Up, Scene): how far A is from that end of its trip.
offset(A, Trip, End, |X - EndX|, Y - EndY, Scene) :-
    end(A, Trip, End, There), position(A, EndX, EndY, There),
    trip(A, Trip, Scene), position(A, X, Y, Scene).

% outset(A, Trip, End, Scene): between that end and this scene, A has not risen far.
outset(A, Trip, End, Scene) :- end(A, Trip, End, Scene), not side_on(Scene).
outset(A, Trip, End, Other) :- outset(A, Trip, End, Scene), adjacent(Scene, Other),
                               trip(A, Trip, Other), threshold(crest, Most),
                               Up < Most : offset(A, Trip, End, _, Up, Scene).

% steep(A, Trip, End): next to that end, the path is at least twice as high as it is wide.
steep(A, Trip, End) :- outset(A, Trip, End, Scene), offset(A, Trip, End, Across, Up, Scene),
                       threshold(crest, Least), Up >= Least, Up >= 2 * Across.

% A path that is seen to set off straight up needs no allowance for a slope or a bend.
high(A, lift, Scene) :- steep(A, Trip, End), not chord(A, Trip, _, _, _, _),
                        offset(A, Trip, End, _, Up, Scene), threshold(hoist, Least), Up >= Least.

% soars(A, Trip): at some time A is as high as a lift.
soars(A, Trip) :- trip(A, Trip, Scene), high(A, lift, Scene).

% clears(A, Trip, End, Scene): A is higher than at that end of its trip, if there is such an end.
clears(A, Trip, End, Scene) :- offset(A, Trip, End, _, Up, Scene),
                               threshold(hop, Least), Up >= Least.
clears(A, Trip, End, Scene) :- trip(A, Trip, Scene), End = (origin; goal), not end(A, Trip, End, _).

% arched(A, Trip): the path is that of a lift, which goes up from one end and comes down to the
% other. A small hop will do if it is steep at one end, or is from or to the top of a thing.
arched(A, Trip) :- soars(A, Trip), clears(A, Trip, origin, _), clears(A, Trip, goal, _).
arched(A, Trip) :- steep(A, Trip, End), end(A, Trip, Other, _), Other != End,
                   clears(A, Trip, Other, _).
arched(A, Trip) :- on_top(A, Trip, End), clears(A, Trip, Other, _), Other != End,
                   trip(A, Trip, Scene), high(A, hop, Scene).
arched(A, Trip) :- on_top(A, Trip, _), clears(A, Trip, origin, _), clears(A, Trip, goal, _).

% on_top(A, Trip, End): at that end of its trip, A is squarely above another thing.
on_top(A, Trip, End) :- end(A, Trip, End, Scene), squarely_above(A, _, Scene).

% lifted(A, Trip): the trip goes through the air.
lifted(A, Trip) :- arched(A, Trip), not shoved(A, Trip).
lifted(A, Trip) :- trip(A, Trip, Scene), not above(A, _, Scene), not loose(A, Scene).
lifted(A, Trip) :- trip(A, Trip, Scene), towering(A, Scene), not end(A, Trip, _, _),
                   not squarely_above(A, _, Scene), not side_on(Scene).

% raised(A, End, Scene): A is a little above that end of its trip, or above the chord.
raised(A, End, Scene) :- clears(A, _, End, Scene).
raised(A, End, Scene) :- high(A, hop, Scene), End = (origin; goal).

% off(A, End, Scene): A has left its origin, or has yet to reach its goal. It may slide a way
% first, bumps and all, so this counts from the rise that leads to the top of the path.
off(A, End, Scene) :- high(A, lift, Scene), End = (origin; goal).
off(A, End, Scene) :- raised(A, End, Scene), trip(A, Trip, Scene), not soars(A, Trip).
off(A, End, Other) :- off(A, End, Scene), adjacent(Scene, Other), raised(A, End, Other).
off(A, origin, Later) :- off(A, origin, Scene), next(Scene, Later), travels(A, Later).
off(A, goal, Scene) :- off(A, goal, Later), next(Scene, Later), travels(A, Scene).

% aloft(A, Scene): A is in the air. So a pause there is not the table, and passing in front of a
% thing is no contact. It may still ride on a thing that travels with it.
aloft(A, Scene) :- lifted(A, Trip), trip(A, Trip, Scene), off(A, origin, Scene),
                   off(A, goal, Scene), not side_on(Scene), not freed(A, Scene).
:~ aloft(A, Scene), rests_on(A, B, Scene), not travels(B, Scene), not cued(A, Scene),
   priority(evidence, Level). [1@Level, A, Scene, aloft]

% Things that move apart are not rigidly joined.
:~ rigid(A, B, Scene), goes(A, _, _, Scene), placed(B, Scene),
   priority(evidence, Level). [1@Level, A, B, Scene, apart]

% toppled(A, Trip): A ends on its side, and has not been lifted. While it tips it is not stable, but
% that calls for no grasp.
toppled(A, Trip) :- end(A, Trip, origin, From), orientation(A, Before, From), not lifted(A, Trip),
                    end(A, Trip, goal, To), orientation(A, After, To), 45 < |After - Before| < 135.
:~ toppled(A, Trip), trip(A, Trip, Scene), held(A, Scene), not cued(A, Scene),
   priority(evidence, Level). [1@Level, A, Scene, toppled]
