from affsolve.formats.text.decoding import Text

class Tokens:
    def __init__(self, text: Text) -> None: ...
    @property
    def comments(self) -> list[str]:
        """The first few, in which writers leave the model's name and the like."""
