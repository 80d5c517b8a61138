"""The errors that bad input raises. Their messages are written for the user."""


class InklatticeError(Exception):
    """Base of every refusal."""


class InkError(InklatticeError, ValueError):
    """Strokes, a picture or an ink file that cannot be read."""


class ModelError(InklatticeError):
    """A model file that is missing, damaged or of another format."""
