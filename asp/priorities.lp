% PRIORITIES: the order of preference, and the thresholds. Other files refer to them by name.

% priority(Name, Level): a higher level outweighs any amount of all lower ones. The gaps leave room
% for your own. A level is shared by all its rules, so end their tuples with a word of their own.
priority(evidence, 100).    % agree with the motion that was seen
priority(grounding, 90).    % leave nothing hanging in the air
priority(fastening, 80).    % join things to each other only when nothing else holds them
priority(climbing, 70).     % get onto or off a thing only through the air
priority(continuity, 60).   % change supports as seldom as possible
priority(keeping, 50).      % hold what is carried from the start of its trip to the end
priority(footing, 40).      % let what is at rest stand on something, and on a thing if it can
priority(holder, 30).       % credit the agent that is at hand, and keep to it
priority(economy, 20).      % assume no needless grasp, support or rigidity
priority(layers, 10).       % share layers as the view suggests

% threshold(Name, Percent)
threshold(lift, 50).        % of its height: sliding away from the camera seldom arcs more
threshold(hop, 15).         % of its height: arc enough for a trip from or to the top of a thing
threshold(push, 50).        % of its size: a shorter way is a nudge
threshold(company, 30).     % of a trip: an agent that is near for less had no part in it
