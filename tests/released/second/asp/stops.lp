% STOPS: is a thing that keeps still left there, or is its carrier only pausing?

% still(A, Scene): A is at a stop. Jitter and nudges of under a third of its size do not end one.
#defined still/2.
% verge(A, Scene): A is about to leave a stop or has just come to one, and is all but there.
#defined verge/2.
% clearance(A, Percent, Scene): how far those who bring A and take it away withdraw in this stop.
#defined clearance/3.
% dwell(A, Percent, Scene): how long this stop lasts, in percent of a second.
#defined dwell/3.
% dip(A, Less, More, Scene): how far A comes down to this stop and goes up from it, the less first.
#defined dip/4.
% crest(A, Percent, Scene): how far A comes steeply up to this stop, or goes steeply down from it.
#defined crest/3.
% trough(A, Percent, Scene): how far A comes steeply down to this stop, or goes steeply up from it.
#defined trough/3.
% altitude(A, Percent, Scene): how far A is above the furthest spot where a thing stands by itself.
#defined altitude/3.
% overhead(A, Scene): this stop is straight over another thing, on it or a little way above.
#defined overhead/2.
% outermost(A, Scene): this stop begins or ends the time in which A is seen.
#defined outermost/2.

% lowered(A, Scene): A comes down to this stop, or goes up from it, as it would at a support.
lowered(A, Scene) :- dip(A, Dip, _, Scene), threshold(settle, Least), Dip >= Least,
                     squarely_above(A, _, Scene).
lowered(A, Scene) :- deep(A, Scene), above(A, B, Scene), B != table.
lowered(A, Scene) :- deep(A, Scene), not towering(A, Scene).
lowered(A, Scene) :- deep(A, Scene), idle(A, Scene), not overhead(A, Scene).
lowered(A, Scene) :- side_on(Scene), still(A, Scene), above(A, _, Scene).

% deep(A, Scene): the dip is as large as a lift, or is steep and almost so large.
deep(A, Scene) :- dip(A, Dip, _, Scene), threshold(lift, Least), Dip >= Least.
deep(A, Scene) :- dip(A, Dip, _, Scene), threshold(hoist, Least), Dip >= Least,
                  trough(A, Trough, Scene), threshold(crest, Steep), Trough >= Steep.
% towering(A, Scene): A is further up the picture than the table is known to reach.
towering(A, Scene) :- altitude(A, Altitude, Scene), threshold(altitude, Most), Altitude > Most.
% lingers(A, Scene): the stop is a long one.
lingers(A, Scene) :- dwell(A, Dwell, Scene), threshold(dwell, Least), Dwell >= Least.
% idle(A, Scene): a stop that is too long, or too early or late, to be part of a movement.
idle(A, Scene) :- lingers(A, Scene).
idle(A, Scene) :- outermost(A, Scene).
% hoisted(A, Scene): the stop is at the top of a steep leg, as a pause in the air would be.
hoisted(A, Scene) :- crest(A, Crest, Scene), threshold(crest, Least), Crest >= Least.
% withdrawn(A, Threshold, Scene): the clearance reaches that threshold.
withdrawn(A, Threshold, Scene) :- clearance(A, Gap, Scene), Threshold = (release; leave; desert),
                                  threshold(Threshold, Least), Gap >= Least.

% placed(A, Scene): A is left at this stop. The outline of an agent is the least reliable thing
% seen, so the less the path agrees, the further it must withdraw.
placed(A, Scene) :- withdrawn(A, desert, Scene), not near(_, A, Scene).
placed(A, Scene) :- withdrawn(A, desert, Scene), not towering(A, Scene).
placed(A, Scene) :- withdrawn(A, leave, Scene), not hoisted(A, Scene).
placed(A, Scene) :- withdrawn(A, leave, Scene), outermost(A, Scene), not towering(A, Scene).
placed(A, Scene) :- withdrawn(A, release, Scene), lowered(A, Scene).

% Seen edge on, any gap is a release.
placed(A, Scene) :- side_on(Scene), lowered(A, Scene), not meets(Agent, A, Scene) : agent(Agent).

% A movie may begin after the grasp, or end before the release. But what comes down at a slant over
% the bare table may only be carried towards the camera.
placed(A, Scene) :- outermost(A, Scene), lowered(A, Scene), above(A, B, Scene), object(B, Scene).
placed(A, Scene) :- outermost(A, Scene), lowered(A, Scene), trough(A, Trough, Scene),
                    threshold(settle, Least), Trough >= Least.

% opening(A, Scene): A is about to leave its first stop. Movies often end in the middle of a carry,
% but seldom begin there, so less evidence will do.
opening(A, Scene) :- outermost(A, Scene), next(Scene, Later), verge(A, Later).
placed(A, Scene) :- opening(A, Scene), lowered(A, Scene).
placed(A, Scene) :- opening(A, Scene), withdrawn(A, leave, Scene).
placed(A, Scene) :- opening(A, Scene), withdrawn(A, release, Scene), not hoisted(A, Scene),
                    not towering(A, Scene).

% What comes down, waits, and goes on along the level has been set down to be slid. And in reverse.
placed(A, Scene) :- dip(A, Less, More, Scene), threshold(settle, Flat), Less < Flat,
                    threshold(lift, Least), More >= 2 * Least, lingers(A, Scene),
                    not hoisted(A, Scene), not towering(A, Scene).

% What has fallen lies where it lands.
placed(A, Later) :- freed(A, Scene), next(Scene, Later), still(A, Later).

% The verdict holds for the whole stop.
placed(A, Other) :- placed(A, Scene), adjacent(Scene, Other), still(A, Other).

% What is placed stands by itself, unless nothing but a grasp would keep it there.
:~ placed(A, Scene), held(A, Scene), not cued(A, Scene),
   priority(release, Level). [1@Level, A, Scene, held]
:~ placed(A, Scene), above(A, _, Scene), not stands(A, Scene), not cued(A, Scene),
   priority(release, Level). [1@Level, A, Scene, unfooted]
