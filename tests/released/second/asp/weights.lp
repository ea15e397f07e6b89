% WEIGHTS: the prices of evidence.lp, in percent. One unit of log odds for a lift costs 100.

% weight(Name, Percent): `python -m training.weights` refits all but `unheld`.
weight(carried, 60).        % for each second and unit of odds of looking carried
weight(change, 0).          % for each lift or landing
weight(real, 0).            % for each lift, and unit of odds against the track
weight(begun, 250).         % for a carry that is under way in the first frame
weight(crossing, 400).      % for resting as it crosses the picture's edge
weight(aloft, 100).         % for each second in which the path is that of a lift, and the thing rests
weight(placed, 50).         % for each second in which the agent seems to have left it, and it is airborne
weight(paused, 100).        % for each second in which the agent seems only to pause, and it rests
weight(kept, 400).          % for a landing and then a lift, if the agent never seems to let go
weight(fall, 100).          % for each scene in which it plunges, and is said to rest
weight(unheld, 2000).       % for each second in the air with nothing to hold it
weight(stacked, 100).       % added to the odds of a thing as support, for each that it is squarely above

% calibration(Measure, Percent): the log odds that a lift or a landing is right are the sum of each
% measure times its weight. They give an event's confidence, and play no part in choosing a model.
calibration(always, -45).
calibration(margin, 35).    % the log of one more than the extra cost of doing without it
calibration(cue, 63).       % the odds of looks_lifted or looks_landed
calibration(real, 38).      % the odds of looks_real
calibration(support, 20).   % the odds for the kind of support that was chosen
