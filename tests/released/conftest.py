from tests.cli.conftest import leonard_asp

__all__ = ["leonard_asp"]
