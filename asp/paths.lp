% PATHS: more that is measured of each thing, for your own rules. No rule of the theory uses these.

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
% position(A, X, Y, Scene): A is there, with Y upwards. If it moves, these are its furthest points.
#defined position/4.
% prods(Agent, A, Rise, Scene): how far A rises, less how far it sinks, with the tip of the agent
% just below it.
#defined prods/4.
% plunges(A, Way, Scene): A goes that far, fast and not upwards, and no agent goes with it.
#defined plunges/3.
% watched(A, Scene): the track of A has cues of its own for falling and for being pushed.
#defined watched/2.
