"""Run Jupyter's server with the marking page on it."""

from collections.abc import Callable, Sequence

from jupyter_server.serverapp import ServerApp
from traitlets.config import Config

from ...core.wording import counted
from ..course import Assignment, Course
from ..grade.gradebook import open_gradebook
from ..grade.written_answers import Submissions
from . import handlers
from .review import Review
from .store import Store


def serve(course: Course, assignment: Assignment, arguments: Sequence[str], say: Callable[[str], None]) -> None:
    """Serve until stopped, and then write the feedback. The arguments are Jupyter's own."""
    submissions, review = Submissions(course, assignment), Review(course, assignment)
    to_review = len(review.waiting())
    with open_gradebook(course) as book:
        stores = {tag: Store(book, submissions, tag) for tag in submissions.questions}
        entries = [entry for store in stores.values() for entry in store.read()[1]]
        settings = {
            "root_dir": str(course.root),
            "default_url": "/mark/",
            "open_browser": True,
            "allow_root": True,  # in a container, root is often the only user
            "answer_yes": True,  # nothing is unsaved, so Ctrl+C need not ask
            "log_level": "ERROR",
        }
        server = ServerApp.instance(config=Config({"ServerApp": settings}))
        server.jpserver_extensions = {handlers.__name__: True}
        server.initialize(list(arguments), find_extensions=False)
        server.log.addFilter(lambda record: "To access the server" not in record.getMessage())  # said below
        server.web_app.settings |= {"stad57_marking": stores, "stad57_review": review}
        token = server.identity_provider.token
        to_mark = f"{sum(entry.is_waiting for entry in entries)} of {counted(len(entries), 'written answer')} to mark"
        say(f"{assignment.name}: {to_mark if stores else 'no written questions'}, and {to_review} to review, at")
        say(f"  {server.connection_url}mark/" + f"?token={token}" * bool(token))
        say("Every mark is saved as you make it. Press Ctrl+C here to stop and to write the feedback.")
        server.start()
        for line in handlers.write_feedback(review, [*stores.values()]):
            say(line)
