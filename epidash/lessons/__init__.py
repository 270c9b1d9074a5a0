"""Lessons: their file format, the numbers in their text, and the checks of students' answers."""
