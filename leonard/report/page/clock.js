/** Between frames and seconds, by the frames' own timestamps where there are any. */
class Clock {
  constructor(fps, times) {
    this.fps = fps;
    this.times = times ?? [0];
  }

  duration(index) {
    const next = this.times[index + 1];
    return next === undefined ? 1 / this.fps : next - this.times[index];
  }

  seconds(frame) {
    if (frame < 0) return frame / this.fps;
    const whole = Math.min(Math.floor(frame), this.times.length - 1);
    return this.times[whole] + (frame - whole) * this.duration(whole);
  }

  frame(seconds) {
    const whole = lastUpTo(this.times, seconds);
    if (whole < 0) return seconds * this.fps;
    return whole + (seconds - this.times[whole]) / this.duration(whole);
  }

  text([first, last]) {
    const [from, to] = [first, last].map((frame) => this.seconds(frame).toFixed(2));
    return `${rangeText(from, to)} s`;
  }
}
