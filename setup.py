"""Lists the packages; pyproject.toml cannot both search for some and name others."""

from setuptools import find_packages, setup

setup(
    packages=[
        *find_packages(include=["leonard", "leonard.*"]),
        *find_packages("vision", include=["leonard_vision", "leonard_vision.*"]),
        "leonard.asp",
        "leonard.lexicon",
    ]
)
