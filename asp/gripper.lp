% GRIPPER: a robot's own signals say when it closes, and how likely it is to be carrying something.
% They are weighed with what the camera sees. They need no camera: a thing may be felt and unseen.

% gripper_closed(Gripper, Grip, Scene): the gripper is closed. Grip names this one closure, and also
% the thing that it holds if that has no outline.
#defined gripper_closed/3.
% grasps(Grip, Scene), under_way(Grip, Scene), lets_go(Grip, Scene): its phases. The arm pauses,
% moves, and pauses to open. slipped(Grip, Scene): instead, the gripper has shut on nothing.
#defined grasps/2.
#defined under_way/2.
#defined lets_go/2.
#defined slipped/2.
% before_grip(Grip, Scene), after_grip(Grip, Scene): the moments on either side, when it is open.
#defined before_grip/2.
#defined after_grip/2.
% feels(Grip, Cue, Odds, Scene): the odds of a cue below, which are given in each scene of the grip.
#defined feels/4.
% has_gripper(Scene): the robot's grippers are recorded, so a carry would not go unnoticed.
#defined has_gripper/1.
% delivers(Grip, Scene): the task names a place for what this grip carries.
% delivers_into(Grip, Scene): and that is in a container.
#defined delivers/2.
#defined delivers_into/2.

% grip_weight(Cue, For, Against): the percent of the cue's odds that count for a carry, when they
% are above zero and when below. These were set by eye, and not fitted.
grip_weight(blocked, 100, 125).     % the gripper stops short of its command
grip_weight(travels, 25, 75).       % the arm goes somewhere
grip_weight(rises, 25, 75).         % the hand goes up
grip_weight(usual, 100, 75).        % the episode has as many grips as others of its task, or more
grip_weight(returns, -50, 0).       % the next grip is at the same place
grip_weight(parked, -150, 0).       % the robot is only resting with its gripper shut
grip_weight(asked, 0, 200).         % the task is to lift something, and not to push or open it

weight(grip, 50).           % the odds that a closure is a carry, with no other cue
weight(corroborated, 150).  % in favour of a load that is seen as well as felt
weight(unprompted, 50).     % for a lift or a landing that only the gripper speaks for
weight(untimely, 200).      % for each second that the load rests as the arm moves, or the reverse
weight(stray, 300).         % for each lift, landing and second in hand of what no gripper has
weight(conflict, 3000).     % for what the signals or the task all but rule out
threshold(sure_table, -350). % odds of being on a thing, under which the picture overrules the task

% says(Grip, Cue, Odds), grip_odds(Grip, Odds): what each cue, and all of them, say for a carry.
says(Grip, Cue, Odds * For / 100) :- feels(Grip, Cue, Odds, _), grip_weight(Cue, For, _), Odds > 0.
says(Grip, Cue, Odds * Against / 100) :- feels(Grip, Cue, Odds, _), grip_weight(Cue, _, Against),
    Odds < 0.
grip_odds(Grip, Prior + Sum) :- gripper_closed(_, Grip, _), weight(grip, Prior),
    Sum = #sum { Odds, Cue : says(Grip, Cue, Odds) }.

% CHOICE. grip_load(Grip, A): the grip carries a thing in view, or one that is unseen, or nothing.
% may_be_load(Grip, A): A is in view while the arm moves.
{ grip_load(Grip, Grip); grip_load(Grip, A) : may_be_load(Grip, A) } 1 :-
    gripper_closed(_, Grip, _), under_way(Grip, _).
may_be_load(Grip, A) :- under_way(Grip, Scene), looks_carried(A, _, Scene).

% around(Grip, Scene): in the grip or beside it. seen_load(Grip, A): its load is in view.
% loaded(A, Scene), enclosed(A, Scene): A is the load of a grip that is around, or is closed.
around(Grip, Scene) :- gripper_closed(_, Grip, Scene).
around(Grip, Scene) :- before_grip(Grip, Scene).
around(Grip, Scene) :- after_grip(Grip, Scene).
seen_load(Grip, A) :- grip_load(Grip, A), A != Grip.
loaded(A, Scene) :- seen_load(Grip, A), around(Grip, Scene).
enclosed(A, Scene) :- seen_load(Grip, A), gripper_closed(_, Grip, Scene).

% sets_off(Grip, Scene), arrives(Grip, Scene): the arm ends or begins a pause. A load in view may be
% lifted and land then, as well as when the picture says.
sets_off(Grip, Later) :- grasps(Grip, Scene), next(Scene, Later), under_way(Grip, Later).
arrives(Grip, Later) :- under_way(Grip, Scene), next(Scene, Later), lets_go(Grip, Later).
looks_lifted(A, -Weight, Scene) :- seen_load(Grip, A), sets_off(Grip, Scene),
    weight(unprompted, Weight).
looks_landed(A, -Weight, Scene) :- seen_load(Grip, A), arrives(Grip, Scene),
    weight(unprompted, Weight).
grasping(A, Lift, Scene) :- seen_load(Grip, A), sets_off(Grip, Lift), grasps(Grip, Scene).
releasing(A, Landing, Scene) :- seen_load(Grip, A), arrives(Grip, Landing), lets_go(Grip, Scene).

% shared(Grip, Scene): another gripper has the same load. takes_over(Grip), hands_over(Grip): that
% is so as this one closes, or opens.
shared(Grip, Scene) :- seen_load(Grip, A), seen_load(Other, A), gripper_closed(_, Other, Scene),
    Other != Grip.
takes_over(Grip) :- grasps(Grip, Scene), shared(Grip, Scene).
hands_over(Grip) :- lets_go(Grip, Scene), shared(Grip, Scene).

% grip_agent(Grip, Agent): the outline of the gripper.
grip_agent(Grip, Agent) :- seen_load(Grip, A), gripper_closed(_, Grip, Scene),
    holds(Agent, A, Scene), not shared(Grip, Scene).

% CONSTRAINTS. A load in view is lifted once and lands once, or is handed over. In between one agent
% holds it, and it stays in view. If no track is so, the load is unseen.
:- seen_load(Grip, A), grasps(Grip, _), not takes_over(Grip),
   #count { Scene : lifts(A, Scene), around(Grip, Scene) } != 1.
:- seen_load(Grip, A), lets_go(Grip, _), not hands_over(Grip),
   #count { Scene : lands(A, Scene), around(Grip, Scene) } != 1.
:- grip_agent(Grip, Agent), grip_agent(Grip, Other), Agent < Other.
:- seen_load(Grip, A), slipped(Grip, _), not falling(A, Scene) : around(Grip, Scene).
:- seen_load(Grip, A), under_way(Grip, Scene), not thing(A, Scene).
:- seen_load(Grip, A), not moves(Agent, A, Scene) : under_way(Grip, Scene), agent(Agent).

% COSTS, beside those of the picture's cues.
price(-100 * Odds, Grip, grip, always) :- grip_load(Grip, _), grip_odds(Grip, Odds).
price(-100 * Weight, Grip, corroborated, always) :- seen_load(Grip, _),
    weight(corroborated, Weight).
price(Time * Weight, A, untimely, Scene) :- seen_load(Grip, A), under_way(Grip, Scene),
    not airborne(A, Scene), lasts(Time, Scene), weight(untimely, Weight).
price(Time * Weight, A, untimely, Scene) :- seen_load(Grip, A), around(Grip, Scene),
    not under_way(Grip, Scene), not shared(Grip, Scene), airborne(A, Scene), lasts(Time, Scene),
    weight(untimely, Weight).

% ungripped(A, Scene): no gripper has A, or what A rides on.
ungripped(A, Scene) :- has_gripper(Scene), thing(A, Scene), not loaded(A, Scene),
    not riding(A, Scene).
price(100 * Weight, A, stray_change, Scene) :- ungripped(A, Scene), lifts(A, Scene),
    weight(stray, Weight).
price(100 * Weight, A, stray_change, Scene) :- ungripped(A, Scene), lands(A, Scene),
    weight(stray, Weight).
price(Time * Weight, A, stray, Scene) :- has_gripper(Scene), held(A, Scene), not enclosed(A, Scene),
    lasts(Time, Scene), weight(stray, Weight).

% One carry is not to be told twice, once as felt and once as seen.
price(100 * Weight, A, twice, Grip) :- grip_load(Grip, _), under_way(Grip, Scene),
    ungripped(A, Scene), airborne(A, Scene), weight(conflict, Weight).

% released_at_target(Grip, A, Scene): A has just been let go where the task names a place.
% fell(Grip): through the air.
released_at_target(Grip, A, Scene) :- seen_load(Grip, A), lets_go(Grip, _), not hands_over(Grip),
    after_grip(Grip, Scene), delivers(Grip, Scene).
fell(Grip) :- seen_load(Grip, A), around(Grip, Scene), falling(A, Scene).

% accounted(Grip): the picture shows that place, or surely shows the table, or a fall to the table.
% Often it misses the support, and to let go over the place is not to drop. The load is then unseen.
accounted(Grip) :- released_at_target(Grip, A, Scene), rests_on(A, B, Scene), B != table,
    not fell(Grip).
accounted(Grip) :- released_at_target(Grip, A, Scene), looks_on_thing(A, Odds, Scene), Odds < 0,
    fell(Grip).
accounted(Grip) :- released_at_target(Grip, A, Scene), looks_on_thing(A, Odds, Scene), Odds < Sure,
    threshold(sure_table, Sure).
price(100 * Weight, Grip, undelivered, always) :- released_at_target(Grip, _, _),
    not accounted(Grip), weight(conflict, Weight).
inside(A, B, Scene) :- seen_load(Grip, A), delivers_into(Grip, Scene), rests_on(A, B, Scene),
    B != table, lands(A, Landing), around(Grip, Landing), Landing <= Scene.

% RESULTS. An unseen load has no outline for the physics, so its primitives are stated here. It lies
% `somewhere`, which claims nothing, or on the `target` that the task names.
% unseen_held(Gripper, Grip, Scene), unseen_put(Grip, Scene), unseen_rests(Grip, Place, Scene): it
% is held; has been put down; rests on the place.
unseen_held(Gripper, Grip, Scene) :- grip_load(Grip, Grip), gripper_closed(Gripper, Grip, Scene),
    not slipped(Grip, Scene).
unseen_put(Grip, Scene) :- grip_load(Grip, Grip), lets_go(Grip, Scene).
unseen_put(Grip, Scene) :- grip_load(Grip, Grip), lets_go(Grip, _), after_grip(Grip, Scene).
unseen_rests(Grip, somewhere, Scene) :- grip_load(Grip, Grip), before_grip(Grip, Scene).
unseen_rests(Grip, somewhere, Scene) :- grip_load(Grip, Grip), grasps(Grip, Scene).
unseen_rests(Grip, somewhere, Scene) :- unseen_put(Grip, Scene), not delivers(Grip, Scene).
unseen_rests(Grip, target, Scene) :- unseen_put(Grip, Scene), delivers(Grip, Scene).

% attached(A, B, Scene), supports(A, B, Scene), supported(A, Scene): as the lexicon has them.
#show attached(Gripper, Grip, Scene) : unseen_held(Gripper, Grip, Scene).
#show attached(Grip, Gripper, Scene) : unseen_held(Gripper, Grip, Scene).
#show moves(Gripper, Grip, Scene) : unseen_held(Gripper, Grip, Scene).
#show supports(Gripper, Grip, Scene) : unseen_held(Gripper, Grip, Scene), under_way(Grip, Scene).
#show supports(Place, Grip, Scene) : unseen_rests(Grip, Place, Scene).
#show rests_on(Grip, Place, Scene) : unseen_rests(Grip, Place, Scene).
#show inside(Grip, target, Scene) : unseen_rests(Grip, target, Scene), delivers_into(Grip, Scene).
#show supported(Grip, Scene) : unseen_held(_, Grip, Scene).
#show supported(Grip, Scene) : unseen_rests(Grip, _, Scene).
#show falling(Grip, Scene) : grip_load(Grip, Grip), slipped(Grip, Scene),
    not under_way(Grip, Scene).

% missed(Grip), misses(Gripper, Scene): it closes to grasp, and gets nothing. failed(Grip): there is
% a sign of that. idle(Grip): it closes for another reason, such as to rest or to push.
failed(Grip) :- says(Grip, (blocked; usual; returns), Odds), Odds < -50.
failed(Grip) :- slipped(Grip, _).
idle(Grip) :- says(Grip, (parked; asked), Odds), Odds < 0.
idle(Grip) :- under_way(Grip, Scene), moves(_, A, Scene), not airborne(A, Scene),
    not held(A, Scene).
missed(Grip) :- failed(Grip), not idle(Grip), not grip_load(Grip, _).
misses(Gripper, Scene) :- missed(Grip), gripper_closed(Gripper, Grip, Scene).
#show misses/2.
#show has_gripper/1.

% backing(A, Odds, Scene): the signals' odds for what is said of A here. It adds to confidence.
backing(A, Odds, Scene) :- grip_load(Grip, A), grip_odds(Grip, Odds), around(Grip, Scene).
backing(Gripper, -Odds, Scene) :- missed(Grip), grip_odds(Grip, Odds),
    gripper_closed(Gripper, Grip, Scene).
#show backing/3.
