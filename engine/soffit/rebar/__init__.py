"""Real bars for any concrete member: shapes, lengths, laps, marks, the schedule and the cutting list."""
