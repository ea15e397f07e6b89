% THE CORE OF THE THEORY. Start here. Then read observations.lp and cues.lp for what is seen,
% support.lp and agents.lp for what bears a thing, and interpretation.lp, admissibility.lp and
% stability.lp for the paper's physics. The numbers are in priorities.lp and weights.lp.

% CHOICE. state(A, State, Scene): each thing in view is resting, pushed, carried or falling, or is
% spurious, which is no real thing. rests_on(A, B, Scene): it may stand on B, or lie in B.
% holds(Agent, A, Scene): one agent may grasp it. airborne(A, Scene): it is in the air.
1 { state(A, State, Scene) : possible(A, State, Scene) } 1 :- thing(A, Scene).
{ rests_on(A, B, Scene) } :- above(A, B, Scene).
{ holds(Agent, A, Scene) : may_hold(Agent, A, Scene) } 1 :- thing(A, Scene).
airborne(A, Scene) :- state(A, (carried; falling), Scene).

% TRANSITIONS. was(A, State, Scene): the state in the scene before. lifts(A, Scene) and
% lands(A, Scene): it changes as the scene begins, which needs a cue or a fall. Otherwise it lasts.
was(A, State, Later) :- state(A, State, Scene), next(Scene, Later).
lifts(A, Scene) :- was(A, (resting; pushed), Scene), airborne(A, Scene).
lands(A, Scene) :- was(A, (carried; falling), Scene), state(A, (resting; pushed), Scene).
:- lifts(A, Scene), not looks_lifted(A, _, Scene), not state(A, falling, Scene).
:- lands(A, Scene), not looks_landed(A, _, Scene), not was(A, falling, Scene).
:- was(A, falling, Scene), state(A, carried, Scene).

% CONSTRAINTS. What is in the air rests on nothing, unless that is carried too. Nothing supports
% itself. What slides or falls is not held, and an open gripper holds nothing.
:- airborne(A, Scene), stands(A, Scene), not riding(A, Scene).
#edge ((A, Scene), (B, Scene)) : rests_on(A, B, Scene).
:- state(A, pushed, Scene), not stands(A, Scene).
:- state(A, (pushed; falling; spurious), Scene), held(A, Scene).
:- holds(Agent, _, Scene), open(Agent, Scene).

% COSTS. Each disagreement with a cue has its price.
:~ price(Cost, A, Reason, Scene), priority(cues, Level). [Cost@Level, A, Reason, Scene]

% CIRCUMSCRIPTION. Among equals, assume the fewest groundings, then joints, then rigid joints.
:~ grounded(A, Scene), state(A, (resting; pushed; carried), Scene),
   priority(grounding, Level). [1@Level, A, Scene]
:~ joined(A, B, Scene), joinable(A, B, Scene), A < B,
   priority(fastening, Level). [1@Level, A, B, Scene]
:~ rigid(A, B, Scene), A < B, priority(economy, Level). [1@Level, A, B, Scene, rigid]

#show airborne/2.
#show rests_on/3.
