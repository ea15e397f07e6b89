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
priority(keeping, 50).      % hold what is carried from the grasp to the release
priority(seating, 45).      % put a thing in a container, and not on its other contents
priority(footing, 40).      % let what is at rest stand, and on what it is squarely above
priority(holder, 30).       % credit the agent that is at hand, and keep to it
priority(economy, 20).      % assume no needless grasp, support or rigidity
priority(layers, 10).       % share layers as the view suggests

% threshold(Name, Value): where a rule begins to apply.
threshold(doubt, 0).        % a track with lower odds of being real may be spurious
