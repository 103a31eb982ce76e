"""Run Jupyter's server with the marking page on it."""

from collections.abc import Callable, Sequence

from jupyter_server.serverapp import ServerApp
from traitlets.config import Config

from ..course import Assignment, Course
from ..grade.gradebook import open_gradebook
from . import handlers
from .answers import Submissions
from .store import Store


def serve(course: Course, assignment: Assignment, arguments: Sequence[str], say: Callable[[str], None]) -> None:
    """Serve until stopped, and then write the feedback. The arguments are Jupyter's own."""
    submissions = Submissions(course, assignment)
    if not submissions.questions:
        say(f"{assignment.name} has no written questions: stad57 grade marks all of it.")
        return
    with open_gradebook(course) as book:
        stores = {tag: Store(book, submissions, tag) for tag in submissions.questions}
        entries = [entry for store in stores.values() for entry in store.read()[1]]
        if not entries:
            raise ValueError(f"Nothing has been graded for {assignment.name} yet. Run stad57 grade first.")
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
        server.web_app.settings["stad57_marking"] = stores
        token = server.identity_provider.token
        say(f"{assignment.name}: {sum(entry.is_waiting for entry in entries)} of {len(entries)} answer(s) to mark, at")
        say(f"  {server.connection_url}mark/" + f"?token={token}" * bool(token))
        say("Every mark is saved as you make it. Press Ctrl+C here to stop and to write the feedback.")
        server.start()
        for line in handlers.write_feedback([*stores.values()]):
            say(line)
