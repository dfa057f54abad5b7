from ._either import figure as figure
from ._either import page as page
