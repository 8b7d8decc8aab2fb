"""The web page, the OpenAPI pages, and the page's sign-in."""

from importlib.resources import files
from pathlib import Path

from fastapi import APIRouter, FastAPI, Request, Response
from fastapi.responses import FileResponse
from fastapi.staticfiles import StaticFiles
from pydantic import BaseModel

from api.keys import PASS_COOKIE, PASS_LIFE_S, Keys

router = APIRouter(include_in_schema=False)

_STATIC = Path(__file__).parents[1] / "static"
_PAGE_POLICY = "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"


class Session(BaseModel):
    needs_key: bool
    owner: str | None


def mount_assets(app: FastAPI) -> None:
    app.mount("/static", StaticFiles(directory=_STATIC))
    app.mount("/swagger-ui", StaticFiles(directory=str(files("fastapi_offline") / "static")))


@router.get("/")
def show_page() -> FileResponse:
    return FileResponse(_STATIC / "index.html", headers={"Content-Security-Policy": _PAGE_POLICY})


@router.get("/docs")
def show_api_pages() -> FileResponse:
    policy = f"{_PAGE_POLICY}; style-src 'self' 'unsafe-inline'"
    return FileResponse(_STATIC / "docs.html", headers={"Content-Security-Policy": policy})


@router.post("/session")
def open_session(request: Request, response: Response) -> Session:
    """Tells the page whether its key is good, and if so gives the browser a pass for links and event streams."""
    keys: Keys = request.app.state.keys
    key = keys.of_header(request.headers.get("authorization", ""))
    if key:
        secure = request.url.scheme == "https" or request.headers.get("origin", "").startswith("https:")
        response.set_cookie(PASS_COOKIE, key.issue_pass(), PASS_LIFE_S, secure=secure, httponly=True, samesite="strict")
    return Session(needs_key=bool(keys), owner=key.owner if key else None)


@router.delete("/session", status_code=204)
def close_session(response: Response) -> None:
    response.delete_cookie(PASS_COOKIE)
