// A frame is shown at a time that the container rounded, so look a little past it.
const ROUNDING_SECONDS = 1e-4;

/** The current frame and the controls that move it. With no movie it keeps time itself. */
class Player extends EventTarget {
  constructor(data, clock) {
    super();
    this.clock = clock;
    // Facts may begin before frame 0.
    const starts = data.primitives.map(({ stretches }) => Math.floor(stretches[0][0]));
    this.first = starts.reduce((least, start) => Math.min(least, start), 0);
    this.last = Math.max(this.first, data.frames - 1);
    this.frame = this.first;
    this.speed = 1;
    this.playing = false;
    this.video = null;
    if (data.movieTimes) this.loadMovie(new Clock(data.fps, data.movieTimes));

    Object.assign(byId("scrubber"), { min: this.first, max: this.last });
    byId("scrubber").oninput = ({ target }) => this.seek(Number(target.value));
    byId("back").onclick = () => this.step(-1);
    byId("forward").onclick = () => this.step(1);
    byId("play").onclick = () => this.toggle();
    byId("speed").onchange = ({ target }) => {
      this.speed = Number(target.value);
      if (this.video) this.video.playbackRate = this.speed;
    };
  }

  loadMovie(movieClock) {
    const text = atob(byId("movie-data").textContent);
    byId("movie-data").remove();
    const bytes = new Uint8Array(text.length);
    for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
    const video = (this.video = byId("movie"));
    this.movieClock = movieClock;
    video.onerror = () => {
      this.video = null;
      this.pause();
      warn("this browser cannot play H.264, so the objects are drawn instead of the movie");
      this.show(this.frame);
    };
    video.onended = () => {
      if (this.playing) this.step(movieClock.times.length - 1 - this.frame);
    };
    video.src = URL.createObjectURL(new Blob([bytes], { type: "video/mp4" }));

    // Follow the pictures as they are presented, so that the marks never run ahead of them.
    const follow = (_, { mediaTime }) => {
      if (this.playing && !video.seeking) {
        this.show(Math.floor(movieClock.frame(mediaTime + ROUNDING_SECONDS)));
      }
      video.requestVideoFrameCallback(follow);
    };
    video.requestVideoFrameCallback(follow);
  }

  show(frame) {
    this.frame = clamp(frame, this.first, this.last);
    byId("scrubber").value = this.frame;
    const seconds = this.clock.text([this.frame, this.frame]);
    byId("position").textContent = `${seconds} · frame ${this.frame}`;
    this.dispatchEvent(new Event("frame"));
  }

  seek(frame) {
    this.show(Math.floor(frame));
    this.seconds = this.clock.seconds(this.frame + 0.5);
    // The middle of the frame's time on screen is safe from rounding either way.
    if (this.video) this.video.currentTime = this.movieClock.seconds(this.frame + 0.5);
  }

  step(frames) {
    this.pause();
    this.seek(this.frame + frames);
  }

  pause() {
    this.setPlaying(false);
    this.video?.pause();
    cancelAnimationFrame(this.animation);
  }

  toggle() {
    if (this.playing) return this.step(0);
    this.seek(this.frame === this.last || this.video?.ended ? this.first : this.frame);
    this.setPlaying(true);
    // The promise is rejected when a pause overtakes it, which is no fault.
    if (this.video) this.video.play().catch(() => {});
    else this.keepTime(performance.now());
  }

  keepTime(before) {
    this.animation = requestAnimationFrame((now) => {
      this.seconds += (Math.max(0, now - before) / 1000) * this.speed;
      const frame = Math.floor(this.clock.frame(this.seconds));
      if (frame !== this.frame) this.show(frame);
      if (frame >= this.last) this.pause();
      else this.keepTime(now);
    });
  }

  setPlaying(playing) {
    this.playing = playing;
    byId("play").setAttribute("aria-pressed", playing);
  }
}
