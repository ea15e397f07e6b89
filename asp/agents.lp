% AGENTS: hands and grippers hold themselves up, and are what moves everything else.

% agent(Agent): it is a hand or a gripper.
#defined agent/1.
% near(Agent, A, Scene): the agent is close enough to A to have hold of it.
#defined near/3.
% open(Agent, Scene): the gripper is too open to hold anything.
#defined open/2.
% goes(A, Way, Rise, Scene): how far A goes in the scene, in all and upwards.
#defined goes/4.
% escorts(Agent, A, Near, Along, Scene): how far A goes with the agent near it, and how far with
% the agent moving along too.
#defined escorts/5.

grounded(Agent, Scene) :- agent(Agent), object(Agent, Scene).
:- same_layer(Agent, _, _), agent(Agent).

% held(A, Scene): some agent holds A. A grasp is a rigid joint, even if the agent is out of view.
held(A, Scene) :- holds(_, A, Scene).
rigid(Agent, A, Scene) :- holds(Agent, A, Scene).
grounded(Agent, Scene) :- holds(Agent, _, Scene).

% in_hand(A, Scene): A is carried, or is still or already on its support in the fingers.
in_hand(A, Scene) :- state(A, carried, Scene).
in_hand(A, Scene) :- grasping(A, Lift, Scene), lifts(A, Lift).
in_hand(A, Scene) :- releasing(A, Landing, Scene), lands(A, Landing), was(A, carried, Landing).
in_hand(A, Scene) :- looks_gripped(A, Scene).

% placed(A, Scene): A has been left where it is.
placed(A, Scene) :- state(A, resting, Scene), not in_hand(A, Scene).

% riding(A, Scene): A lies on or in something that an agent moves.
riding(A, Scene) :- rests_on(A, B, Scene), 1 { handles(_, B, Scene); riding(B, Scene) }.

% suspect(Agent, A): the agent may be what moves A. An agent's outline is the least reliable thing
% seen, so it need only be near at some time, or never if the track itself says that A is moved.
suspect(Agent, A) :- near(Agent, A, _).
suspect(Agent, A) :- agent(Agent), earlier(moves(Agent, A), _).
suspect(Agent, A) :- agent(Agent), cued(A, _).

% may_hold(Agent, A, Scene): that agent, or one that is at hand to keep A from falling.
may_hold(Agent, A, Scene) :- suspect(Agent, A), in_hand(A, Scene).
may_hold(Agent, A, Scene) :- near(Agent, A, Scene).

% pushes(Agent, A, Scene), handles(Agent, A, Scene): one agent slides A; it pushes or holds A.
1 { pushes(Agent, A, Scene) : suspect(Agent, A) } 1 :- state(A, pushed, Scene).
handles(Agent, A, Scene) :- pushes(Agent, A, Scene).
handles(Agent, A, Scene) :- holds(Agent, A, Scene).

% moves(Agent, A, Scene): the agent takes A somewhere, by grasp or by push.
moves(Agent, A, Scene) :- holds(Agent, A, Scene), not placed(A, Scene).
moves(Agent, A, Scene) :- pushes(Agent, A, Scene), not riding(A, Scene).
#show moves/3.

% Things that move apart are not rigidly joined, and what hangs from a joint does not fall.
:~ rigid(A, B, Scene), joinable(A, B, Scene), goes(A, _, _, Scene), thing(B, Scene),
   not goes(B, _, _, Scene), priority(evidence, Level). [1@Level, A, B, Scene, apart]
:~ falling(A, Scene), adjacent(Scene, Other), joined(A, B, Other), joinable(A, B, Other),
   meets(A, B, Scene), priority(grounding, Level). [1@Level, A, Scene]

% A thing that tips over on its support is not stable, but that calls for no grasp.
:~ placed(A, Scene), goes(A, _, _, Scene), above(A, _, Scene), held(A, Scene),
   priority(evidence, Level). [1@Level, A, Scene, tipping]

% What is placed stands by itself, unless nothing but a grasp would keep it there.
:~ placed(A, Scene), held(A, Scene), priority(release, Level). [1@Level, A, Scene, held]
:~ placed(A, Scene), above(A, _, Scene), not stands(A, Scene),
   priority(release, Level). [1@Level, A, Scene, unfooted]

% A grasp lasts until the release. So to lower a thing and lift it again is not to put it down.
:~ in_hand(A, Scene), not held(A, Scene), not riding(A, Scene),
   priority(keeping, Level). [1@Level, A, Scene]

% Credit the agent that is at hand and goes along. Only lasting evidence shows a handover.
:~ handles(Agent, A, Scene), not near(Agent, A, Scene), near(_, A, Scene), lasts(Time, Scene),
   priority(holder, Level). [Time@Level, A, Scene, far]
:~ handles(Agent, A, Scene), escorts(Other, A, _, Way, Scene), Other != Agent,
   priority(holder, Level). [Way@Level, A, Other, Scene, lagging]
:~ handles(Agent, A, Scene), next(Scene, Later), handles(Other, A, Later), Other != Agent,
   weight(handover, Weight), priority(holder, Level). [Weight@Level, A, Scene, handover]
:~ held(A, Scene), riding(A, Scene), priority(holder, Level). [1@Level, A, Scene, riding]
