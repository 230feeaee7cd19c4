"""Which models could be the best? The client of argmin-service. It computes no statistics itself."""

from .client import Client
from .errors import ArgminError, ArgminWarning, Suggestion
from .options import Options
from .race import PaidValue
from .results import GroupResult, Job, ModelResult, Result

__all__ = [
    "ArgminError",
    "ArgminWarning",
    "Client",
    "GroupResult",
    "Job",
    "ModelResult",
    "Options",
    "PaidValue",
    "Result",
    "Suggestion",
]
