% WEIGHTS: the prices of cues.lp, in percent. One unit of log odds for a lift costs 100.

% weight(Name, Percent): `python -m training.weights --search` refits the first five.
weight(carried, 60).        % for each second and unit of odds of looking carried
weight(change, 0).          % for each lift or landing
weight(real, 100).          % for each unit of odds against a track that is taken to be real
weight(crossing, 400).      % for resting as it crosses the picture's edge
weight(stacked, 100).       % added to the odds of being on a thing, for each that is squarely below
weight(pushed, 20).         % for each second in which it looks pushed, and is not
weight(fall, 100).          % for each scene in which it looks to be falling, and is not
weight(unheld, 2000).       % for each second in the air with nothing to hold it
weight(handover, 100).      % as much as a second for which the holder is not at hand

% An event's confidence is the product of two chances. The log odds of each are the sum of some
% measures times their weights. `python -m training.weights` refits them; they choose no model.

% calibration(Measure, Percent): for the lift or the landing being right, and its thing real.
calibration(always, 7).
calibration(cue, 96).       % the odds of looks_lifted or looks_landed
calibration(real, 3).       % the odds of looks_real

% support_calibration(Measure, Percent): for its support being right too.
support_calibration(always, 51).
support_calibration(support, 64).       % the odds for the kind that was chosen: table or thing
support_calibration(usual, 18).         % their mean over the shot's lifts, or landings
support_calibration(other_end, -22).    % the same odds at the other end of the carry
