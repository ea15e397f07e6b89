% WEIGHTS: the prices of cues.lp, in percent. One unit of log odds for a lift costs 100.

% weight(Name, Percent): `python -m training.weights --search` refits the first five.
weight(carried, 60).        % for each second and unit of odds of looking carried
weight(change, 0).          % for each lift or landing
weight(real, 100).          % for each unit of odds against a track that is taken to be real
weight(crossing, 400).      % for resting as it crosses the picture's edge
weight(stacked, 100).       % added to the odds of a thing as support, for each that it is squarely above
weight(pushed, 20).         % for each second in which it looks pushed, and is not
weight(fall, 100).          % for each scene in which it looks to be falling, and is not
weight(unheld, 2000).       % for each second in the air with nothing to hold it
weight(handover, 100).      % as much as a second for which the holder is not at hand

% calibration(Measure, Percent): the log odds that a lift or a landing is right are the sum of each
% measure times its weight. They give an event's confidence, and play no part in choosing a model.
calibration(always, -135).
calibration(cue, 57).       % the odds of looks_lifted or looks_landed
calibration(real, 8).       % the odds of looks_real
calibration(support, 51).   % the odds for the kind of support that was chosen
