"""The package's own exceptions. The native module raises them too."""


class RangeError(ValueError, OverflowError):
    """The weights are past the solver's exact range, or the problem is too large."""


class CertificateError(ValueError):
    """A certificate is malformed, or does not prove its claim about this problem."""


class InternalError(RuntimeError):
    """A self-check failed. This is a defect of the solver, and the answer is withheld."""
