"""The method of Zhao, Lu and Cui (2016), as published."""
