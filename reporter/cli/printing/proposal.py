"""What `new` says of the user's files."""

from collections.abc import Iterator

from reporter.errors import InputError
from reporter.messages import Language, Message, _
from reporter.starting.draft import Block, values_of
from reporter.starting.proposal import Proposal
from reporter.starting.recognising import NAMES


def what_was_found(proposal: Proposal, language: Language) -> Iterator[str]:
    def indented(text: Message | InputError) -> str:
        return "  " + text.text(language).replace("\n", "\n    ")

    for name, holding in proposal.tables.items():
        part = f" ({', '.join(holding.part)})" if holding.part else ""
        yield _(
            "{file} seems to hold {what}, {clue}.",
            file=holding.file.name + part,
            what=NAMES[holding.kind].noun,
            clue=holding.clue,
        ).text(language)
        for key in holding.keys:
            if key.asked and key.path == ("sheet",):
                yield indented(_("Several sheets hold the same: choose in the study."))
            elif key.asked and key.path[0] == "where":
                yield indented(
                    _('It is divided by "{name}": choose in the study.', name=key.path[1])
                )
        yield from map(indented, holding.doubts)
        if name in proposal.unused:
            yield indented(_("No estimate uses it."))
            if why := proposal.why_unused(name):
                yield indented(why)
    for refusal in proposal.refusals:
        yield _("Left out: {reason}", reason=indented(refusal).lstrip()).text(language)
    for block in proposal.estimates:
        if block.fault:
            reason = indented(block.fault).lstrip()
            yield _("{method} cannot run: {reason}", method=_method(block), reason=reason).text(
                language
            )
    if running := [_method(block) for block in proposal.estimates if block.is_live]:
        yield _("Methods: {names}.", names=list(dict.fromkeys(running))).text(language)
        if offers := [_method(block) for block in proposal.estimates if block.offered]:
            yield _("Offered as comments: {names}.", names=offers).text(language)


def _method(estimate: Block) -> object:
    return values_of(estimate.keys)["method"]
