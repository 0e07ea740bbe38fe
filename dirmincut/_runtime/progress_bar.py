from .monitor import ProgressBar as ProgressBar
