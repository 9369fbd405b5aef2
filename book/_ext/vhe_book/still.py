"""What explorers and the laboratory share: a numbered figure that holds a still."""

import json
from typing import Any

from docutils import nodes
from sphinx.util.docutils import SphinxDirective


class StillDirective(SphinxDirective):
    """Its content is the JSON that the explorers' ``figure_bundle`` writes."""

    has_content = True

    def adapt(self, figure: nodes.figure, data: dict[str, Any]) -> None:
        """Add to the figure what will make it live."""
        raise NotImplementedError

    def run(self) -> list[nodes.Node]:
        data = json.loads("".join(self.content))
        width, height = data["size"]
        still = nodes.image(
            uri=f"data:image/png;base64,{data.pop('still')}",
            alt=data["alt"],
            width=str(width),
            height=str(height),
        )
        text, messages = self.state.inline_text(data["caption"], self.lineno)
        figure = nodes.figure("", still, nodes.caption(data["caption"], "", *text))
        self.adapt(figure, data)
        self.set_source_info(figure)
        return [figure, *messages]
