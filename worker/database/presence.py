"""Which workers are alive. It goes through the database, because the embedded broker cannot broadcast."""

import socket

from sqlalchemy import Engine, delete, func, insert, or_, select

from worker.database.tables import NOW, workers


def announce(engine: Engine, worker_id: str, seconds: float) -> None:
    with engine.begin() as connection:
        connection.execute(delete(workers).where(or_(workers.c.id == worker_id, workers.c.alive_until < NOW)))
        connection.execute(insert(workers).values(id=worker_id, host=socket.gethostname(), alive_until=NOW + seconds))


def withdraw(engine: Engine, worker_id: str) -> None:
    with engine.begin() as connection:
        connection.execute(delete(workers).where(workers.c.id == worker_id))


def count_alive(engine: Engine, *, on_this_host: bool = False) -> int:
    query = select(func.count()).where(workers.c.alive_until >= NOW)
    if on_this_host:
        query = query.where(workers.c.host == socket.gethostname())
    with engine.connect() as connection:
        return connection.execute(query).scalar_one()
