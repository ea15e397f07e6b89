% Outlines cannot show what a thing is made of, so say it.
magnetic(magnet).
iron(fridge; nail).

% sticks(A, B, Scene): a magnet clings to any iron that it meets, as firmly as a joint.
sticks(A, B, Scene) :- magnetic(A), iron(B), meets(A, B, Scene).
rigid(A, B, Scene) :- sticks(A, B, Scene).
#show sticks/3.
