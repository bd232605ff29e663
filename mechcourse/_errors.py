"""The one error that the command reports without a traceback."""


class CourseError(ValueError):
    """Something that the instructor can put right. The message names the cause."""
