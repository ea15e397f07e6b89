% OBSERVATIONS: what is measured in the tracks and given to the theory as facts. There are more
% in the files that use them, and in paths.lp.
%
% A scene is a run of frames in which none of these facts changes. It is always the last argument.
% A name that is not a plain ASP constant, such as "Red cup", is a string. Lengths are in percent
% of the size of the object that they are said of.

% frames(Scene, First, Stop): the scene runs from frame First up to, and excluding, Stop.
#defined frames/3.
% next(Scene, Later): Later follows at once. No scene follows another across a cut.
#defined next/2.
% earlier(Result, Scene): a long movie is solved in parts. If Scene opens one, this result, less
% its last argument, was chosen for the scene before.
#defined earlier/2.
% object(A, Scene): A has an outline.
#defined object/2.
% hidden(A, Scene): A is out of sight, and its outline is inferred. This is for your own rules.
#defined hidden/2.
% touches(A, B, Scene): the outlines meet, to within the tolerance.
#defined touches/3.
% overlaps(A, B, Scene): the outlines overlap by more than the tolerance.
#defined overlaps/3.

% These three are for your own rules. They are in pixels of the frame, with Y downwards, so they can
% compare one object with another. They are measured in the middle frame of the scene.
% pixel_centre(A, X, Y, Scene): the middle of the upright box round A.
#defined pixel_centre/4.
% pixel_size(A, Width, Height, Scene): the size of that box.
#defined pixel_size/4.
% orientation(A, Degrees, Scene): the long side of A, anticlockwise from level; from 0 to 179.
#defined orientation/3.

% scene(Scene): there is such a scene.
scene(Scene) :- frames(Scene, _, _).

% Each pair is given one way round.
touches(B, A, Scene) :- touches(A, B, Scene).
overlaps(B, A, Scene) :- overlaps(A, B, Scene).

% meets(A, B, Scene): they touch or overlap.
meets(A, B, Scene) :- touches(A, B, Scene).
meets(A, B, Scene) :- overlaps(A, B, Scene).

% adjacent(Scene, Other): one follows the other, for rules that look both ways in time.
adjacent(Scene, Later) :- next(Scene, Later).
adjacent(Later, Scene) :- next(Scene, Later).
