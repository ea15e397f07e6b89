% AGENTS: hands and grippers hold themselves up, and are what moves everything else.

% agent(Agent): it is a hand or a gripper.
#defined agent/1.
% near(Agent, A, Scene): the agent is close enough to A to have hold of it.
#defined near/3.
% escorts(Agent, A, Near, Along, Scene): how far A goes with the agent near it, and how far with
% the agent moving along too.
#defined escorts/5.
% prods(Agent, A, Rise, Scene): how far A rises, less how far it sinks, with the tip of the agent
% just below it.
#defined prods/4.

grounded(Agent, Scene) :- agent(Agent), object(Agent, Scene).

% way(A, Trip, Way, Rise), company(Agent, A, Trip, Near, Along): goes and escorts, for a whole trip.
way(A, Trip, Way, Rise) :- trip(A, Trip, Trip),
    Way = #sum { Part, Scene : trip(A, Trip, Scene), goes(A, Part, _, Scene) },
    Rise = #sum { Part, Scene : trip(A, Trip, Scene), goes(A, _, Part, Scene) }.
company(Agent, A, Trip, Near, Along) :- trip(A, Trip, Trip), agent(Agent),
    Near = #sum { Part, Scene : trip(A, Trip, Scene), escorts(Agent, A, Part, _, Scene) },
    Along = #sum { Part, Scene : trip(A, Trip, Scene), escorts(Agent, A, _, Part, Scene) }.

% escorted(Agent, A, Trip): the agent is near for a good share of the way.
escorted(Agent, A, Trip) :- company(Agent, A, Trip, Near, _), way(A, Trip, Way, _),
                            threshold(company, Least), Near > 0, 100 * Near >= Least * Way.

% outdone(Agent, A, Trip): it merely rests nearby, while another goes along.
outdone(Agent, A, Trip) :- company(Agent, A, Trip, _, Along), escorted(Other, A, Trip),
                           company(Other, A, Trip, _, Better), Better > 2 * Along.

% handles(Agent, A, Trip): the agent may be the cause of the trip. Nothing arcs from place to place
% by itself, so for that any agent will do that came near at all.
handles(Agent, A, Trip) :- escorted(Agent, A, Trip), not outdone(Agent, A, Trip).
handles(Agent, A, Trip) :- not escorted(_, A, Trip), arched(A, Trip), chord(A, Trip, _, _, _, _),
                           trip(A, Trip, Scene), near(Agent, A, Scene).
handles(Agent, A, Trip) :- relays(Agent, A, Trip).

% relays(Agent, A, Trip): it takes A some way with no other agent near, as around a handover.
relays(Agent, A, Trip) :- trip(A, Trip, Trip), agent(Agent), threshold(relay, Least),
    #sum { Along, Scene : trip(A, Trip, Scene), escorts(Agent, A, _, Along, Scene),
                          not rivalled(Agent, A, Scene) } >= Least.
% rivalled(Agent, A, Scene): another agent is near A.
rivalled(Agent, A, Scene) :- agent(Agent), near(Other, A, Scene), Other != Agent.

% shoved(A, Trip): A is driven up the picture from behind, which lifts nothing.
shoved(A, Trip) :- handles(Agent, A, Trip), way(A, Trip, _, Rise), not on_top(A, Trip, _),
    threshold(shove, Least),
    #sum { Part, Scene : trip(A, Trip, Scene), prods(Agent, A, Part, Scene) } > Least * Rise / 100.

% minds(Agent, A, Scene): the agent handles this part of the trip. Its outline is unreliable, so
% on the way it need not be near in every scene, nor even in view.
minds(Agent, A, Scene) :- handles(Agent, A, Trip), trip(A, Trip, Scene), not verge(A, Scene).
minds(Agent, A, Scene) :- handles(Agent, A, Trip), trip(A, Trip, Scene), near(Agent, A, Scene).
minds(Agent, A, Scene) :- handles(Agent, A, Trip), trip(A, Trip, Scene), aloft(A, Scene).

% holds(Agent, A, Scene): a grasp, which is a rigid joint.
{ holds(Agent, A, Scene) : minds(Agent, A, Scene);
  holds(Agent, A, Scene) : near(Agent, A, Scene), not minds(_, A, Scene) } 1 :-
    thing(A, Scene), not cued(A, Scene).
rigid(Agent, A, Scene) :- holds(Agent, A, Scene).
grounded(Agent, Scene) :- holds(Agent, _, Scene).

% held(A, Scene): some agent holds A.
held(A, Scene) :- holds(_, A, Scene).

% rides(A, Trip): A goes wherever the thing under it goes.
rides(A, Trip) :- trip(A, Trip, Trip), rests_on(A, B, Trip), travels(B, Scene),
                  trip(A, Trip, Scene), not verge(A, Scene), rests_on(A, B, Scene).

% shifted(A, Trip): the trip is more than a nudge.
shifted(A, Trip) :- base(A, Trip, FromX, FromY), trip(A, Trip, Scene), position(A, X, Y, Scene),
                    threshold(push, Least), |X - FromX| + |Y - FromY| >= Least.

% moves(Agent, A, Scene): the agent takes A somewhere, by grasp or by push.
moves(Agent, A, Scene) :- holds(Agent, A, Scene), travels(A, Scene).
moves(Agent, A, Scene) :- minds(Agent, A, Scene), trip(A, Trip, Scene), shifted(A, Trip),
                          not lifted(A, Trip), not rides(A, Trip), drives(Agent, A, Trip),
                          not held(A, Scene), not freed(A, Scene), not idle(A, Scene),
                          not flown(A, Trip), not guessed(A, Scene), not watched(A, Scene).
moves(Agent, A, Scene) :- holds(Agent, A, Scene), airborne(A, Scene).
#show moves/3.

% flown(A, Trip): by its cues, A is in the air for some of the trip.
flown(A, Trip) :- trip(A, Trip, Scene), airborne(A, Scene).

% lagging(Agent, A, Trip): another agent that handles the trip goes along further.
lagging(Agent, A, Trip) :- company(Agent, A, Trip, _, Along), handles(Other, A, Trip),
                           company(Other, A, Trip, _, Better), (Better, Agent) > (Along, Other).

% drives(Agent, A, Trip): the agent goes along for a good share of the way, and none goes further.
drives(Agent, A, Trip) :- company(Agent, A, Trip, _, Along), way(A, Trip, Way, _),
                          threshold(company, Least), 100 * Along >= Least * Way,
                          not lagging(Agent, A, Trip).

% A grasp lasts the whole of a lift. So to lower a thing and lift it again is not to put it down.
:~ lifted(A, Trip), trip(A, Trip, Scene), minds(_, A, Scene), not held(A, Scene),
   not rides(A, Trip), not cued(A, Scene), priority(keeping, Level). [1@Level, A, Scene]

% The holder is the agent at hand, and it changes only on lasting evidence.
:~ holds(Agent, A, Scene), not near(Agent, A, Scene),
   priority(holder, Level). [1@Level, A, Scene, far]
:~ holds(Agent, A, Scene), object(Agent, Scene), not near(Agent, A, Scene), trip(A, Trip, Scene),
   relays(Other, A, Trip), near(Other, A, Scene),
   priority(holder, Level). [3@Level, A, Scene, relay]
:~ holds(Agent, A, Scene), next(Scene, Later), held(A, Later), not holds(Agent, A, Later),
   priority(holder, Level). [3@Level, A, Scene, changed]

% A touch is not a grasp unless something calls for one, and the likelier holder goes along.
:~ held(A, Scene), priority(economy, Level). [2@Level, A, Scene, held]
:~ holds(Agent, A, Scene), trip(A, Trip, Scene), lagging(Agent, A, Trip),
   priority(economy, Level). [1@Level, A, Scene, lagging]
