"""The teacher's pack: slides, a question bank, problem sheets and the capstone."""
