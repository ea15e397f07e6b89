from tests.inputs.lerobot.conftest import seen

__all__ = ["seen"]
