% PRIORITIES: the order of preference, and the thresholds. Other files refer to them by name.

% priority(Name, Level): a higher level outweighs any amount of all lower ones. The gaps leave room
% for your own. A level is shared by all its rules, so end their tuples with a word of their own.
priority(cues, 110).        % agree with the graded cues, at the prices of weights.lp
priority(evidence, 100).    % agree with the motion that was seen
priority(grounding, 90).    % leave nothing hanging in the air
priority(fastening, 80).    % join things to each other only when nothing else holds them
priority(release, 75).      % let go of what is placed
priority(climbing, 70).     % get onto or off a thing only through the air
priority(support, 65).      % take a thing from, and leave it on, what the cues suggest
priority(continuity, 60).   % change supports as seldom as possible
priority(keeping, 50).      % hold what is carried from the start of its trip to the end
priority(seating, 45).      % put on a thing what is seen to come down on it
priority(footing, 40).      % let what is at rest stand on something, and on a thing if it can
priority(holder, 30).       % credit the agent that is at hand, and keep to it
priority(economy, 20).      % assume no needless grasp, support or rigidity
priority(layers, 10).       % share layers as the view suggests

% threshold(Name, Percent): of the thing's size, unless it says otherwise.
threshold(lift, 50).        % a path that arcs less may be a slide round a bend
threshold(hoist, 40).       % rise enough for a trip that sets off straight up, and ends in hand
threshold(hop, 20).         % arc enough for a trip from or to the top of a thing
threshold(crest, 30).       % a steep leg this long is a lift, or a lowering
threshold(settle, 10).      % a thing comes down at least so far onto another
threshold(slope, 30).       % of the way across: a path that climbs less steeply may be a slide
threshold(altitude, 75).    % the table may well reach so far beyond where things are seen to stand
threshold(release, 30).     % an agent that withdraws so far may have let go
threshold(leave, 80).       % an agent that withdraws so far has let go, if its outline is right
threshold(desert, 180).     % an agent so far away has let go, even allowing for a bad outline
threshold(fall, 50).        % a shorter fall is part of setting down; onto a thing, twice this
threshold(toss, 400).       % a shorter fall into a container is part of putting it there
threshold(dwell, 100).      % of a second: a shorter stop may be a hesitation
threshold(push, 50).        % a shorter way is a nudge
threshold(relay, 100).      % an agent that takes a thing so far alone has had hold of it
threshold(company, 30).     % of the way: an agent that is near for less had no part in a trip
threshold(shove, 60).       % of the rise: with the agent behind for more, a trip is a push
