% FALLS: what is let go in the air, or pushed over an edge.

% plunges(A, Way, Scene): A goes that far, fast and not upwards, and no agent goes with it.
#defined plunges/3.

% tops(A, Scene): a plunge has just ended squarely on top of a thing.
tops(A, Later) :- plunges(A, _, Scene), next(Scene, Later), not plunges(A, _, Later),
                  squarely_above(A, _, Later).

% alights(A, Scene): the plunge ends so, and is short or leaves A within reach of an agent. Or A
% still looks carried after it, by an agent that is near.
alights(A, Scene) :- plunges(A, Way, Scene), next(Scene, Later), tops(A, Later),
                     threshold(fall, Least), Way < 2 * Least.
alights(A, Scene) :- plunges(A, _, Scene), next(Scene, Later), tops(A, Later), near(_, A, Later).
alights(A, Scene) :- plunges(A, _, Scene), next(Scene, Later), not plunges(A, _, Later),
                     looks_carried(A, Odds, Later), Odds > 0, near(_, A, Later).
alights(A, Scene) :- plunges(A, _, Scene), adjacent(Scene, Other), alights(A, Other).

% loose(A, Scene): the plunge is more than the last little way of setting a thing down.
loose(A, Scene) :- plunges(A, Way, Scene), threshold(fall, Least), Way >= Least,
                   not alights(A, Scene), not guessed(A, Scene).

% guessed(A, Scene): the path is drawn between key frames, and so says nothing of speed.
guessed(A, Scene) :- cued(A, Scene), not sharp(A, Scene).

% freed(A, Scene): A is loose, or is coming to a stop after that.
freed(A, Scene) :- loose(A, Scene).
freed(A, Later) :- freed(A, Scene), next(Scene, Later), verge(A, Later).

% falling(A, Scene): nothing holds A. It is excused from stability by being grounded, which is the
% paper's only way to say that nothing in the scene supports it.
{ falling(A, Scene) } :- loose(A, Scene).
grounded(A, Scene) :- falling(A, Scene).
:- falling(A, Scene), joined(A, _, Scene).
:- falling(A, Scene), rests_on(A, _, Scene).
#show falling/2.

% What leaves the agent behind is not held, and is falling unless it stays on its support.
:~ freed(A, Scene), held(A, Scene), priority(evidence, Level). [1@Level, A, Scene, freed]
:~ loose(A, Scene), not falling(A, Scene), priority(footing, Level). [1@Level, A, Scene, loose]

% Nor does a thing fall that hangs from a joint both before and after.
:~ falling(A, Scene), adjacent(Scene, Other), joined(A, B, Other), joinable(A, B, Other),
   meets(A, B, Scene), priority(grounding, Level). [1@Level, A, Scene]
