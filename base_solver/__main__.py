"""python -m base_solver [FLAGS] [FILE [RESULT]]"""

from .program import run_and_exit

run_and_exit()
