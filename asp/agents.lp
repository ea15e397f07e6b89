% AGENTS: hands and grippers hold themselves up, and are what moves everything else.

% agent(Agent): it is a hand or a gripper.
#defined agent/1.
% near(Agent, A, Scene): the agent is close enough to A to have hold of it.
#defined near/3.
% accompanies(Agent, A, Near, Along, Scene): the agent is near A for Near percent of this trip,
% and moves along with it for Along percent of the way.
#defined accompanies/5.
% behind(Agent, A, Scene): on this trip the agent comes after A as it goes up the picture.
#defined behind/3.

grounded(Agent, Scene) :- agent(Agent), object(Agent, Scene).

% handles(Agent, A, Scene): the agent may be the cause of this trip. One that merely rests nearby
% is outdone by one that moves along.
handles(Agent, A, Scene) :- accompanies(Agent, A, Near, _, Scene), threshold(company, Least),
                            Near >= Least, not outdone(Agent, A, Scene).
outdone(Agent, A, Scene) :- accompanies(Agent, A, _, Along, Scene),
                            accompanies(_, A, _, Better, Scene), Better > 2 * Along.

% shoved(A, Scene): A is driven from behind, which lifts nothing.
shoved(A, Scene) :- handles(Agent, A, Scene), behind(Agent, A, Scene).

% holds(Agent, A, Scene): a grasp, which is a rigid joint. The outline of an agent is unreliable,
% so on a trip the holder need not be near in every scene, nor even in view.
{ holds(Agent, A, Scene) : handles(Agent, A, Scene);
  holds(Agent, A, Scene) : near(Agent, A, Scene), not travels(A, Scene) } 1 :- thing(A, Scene).
rigid(Agent, A, Scene) :- holds(Agent, A, Scene).
grounded(Agent, Scene) :- holds(Agent, _, Scene).

% held(A, Scene): some agent holds A.
held(A, Scene) :- holds(_, A, Scene).

% moves(Agent, A, Scene): the agent takes A somewhere, by grasp or by push. What rides on a thing
% that travels is not itself being moved.
moves(Agent, A, Scene) :- holds(Agent, A, Scene), travels(A, Scene).
moves(Agent, A, Scene) :- handles(Agent, A, Scene), not held(A, Scene), not falling(A, Scene),
                          distance(A, Way, Scene), threshold(push, Least), Way >= Least,
                          not lifted(A, Scene), not rides(A, Scene).
rides(A, Scene) :- rests_on(A, B, Scene), travels(B, Scene).
#show moves/3.

% The holder is the agent at hand, and it changes only on lasting evidence.
:~ holds(Agent, A, Scene), not near(Agent, A, Scene),
   priority(holder, Level). [1@Level, A, Scene, far]
:~ holds(Agent, A, Scene), next(Scene, Later), held(A, Later), not holds(Agent, A, Later),
   priority(holder, Level). [2@Level, A, Scene, changed]

% A touch is not a grasp unless something calls for one, and the likelier holder moves along.
:~ held(A, Scene), priority(economy, Level). [2@Level, A, Scene, held]
:~ holds(Agent, A, Scene), accompanies(Agent, A, _, Along, Scene),
   accompanies(_, A, _, Better, Scene), Better > Along,
   priority(economy, Level). [1@Level, A, Scene, lagging]
