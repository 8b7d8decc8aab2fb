"""Settings: the environment variables that start with PORTANTE_."""

from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import Field, FilePath, PositiveFloat, PositiveInt, SecretStr, ValidationError, model_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

from services.model.errors import InputError
from services.model.limits import Limits
from worker.units import MEGABYTE

_PREFIX = "PORTANTE_"
_DEFAULT_LIMITS = Limits()


class Settings(BaseSettings):
    """With nothing set, everything lives in `data_dir`. docs/deployment.md describes each setting."""

    model_config = SettingsConfigDict(env_prefix=_PREFIX, env_ignore_empty=True, frozen=True, allow_inf_nan=False)

    hazard_grid: FilePath | None = None
    log_level: Literal["debug", "info", "warning", "error"] = "info"

    data_dir: Path = Path("portante-data")
    database_url: SecretStr | None = None
    broker_url: SecretStr | None = None
    store_url: str = ""
    s3_endpoint: str = ""
    s3_region: str = "us-east-1"
    s3_access_key_id: str = ""
    s3_secret_access_key: SecretStr = SecretStr("")

    api_keys: SecretStr = SecretStr("")
    webhook_hosts: str = ""
    webhook_secret: SecretStr = SecretStr("")

    retention_days: PositiveFloat | None = None
    lease_s: Annotated[float, Field(ge=1)] = 30
    stop_grace_s: Annotated[float, Field(ge=0)] = 10

    max_queued_jobs: PositiveInt = 1_000
    max_job_s: PositiveFloat = 1_800
    max_job_memory_mb: PositiveInt = 10_000
    max_upload_mb: PositiveFloat = _DEFAULT_LIMITS.model_bytes / MEGABYTE
    max_unzipped_mb: PositiveFloat = _DEFAULT_LIMITS.unzipped_bytes / MEGABYTE
    max_brief_mb: PositiveFloat = _DEFAULT_LIMITS.brief_bytes / MEGABYTE
    max_brief_depth: PositiveInt = _DEFAULT_LIMITS.brief_depth
    max_brief_aliases: PositiveInt = _DEFAULT_LIMITS.brief_aliases
    max_force_rows: PositiveInt = _DEFAULT_LIMITS.force_rows
    max_members: PositiveInt = _DEFAULT_LIMITS.members
    max_load_cases: PositiveInt = _DEFAULT_LIMITS.load_cases
    max_combinations: PositiveInt = _DEFAULT_LIMITS.combinations

    @property
    def limits(self) -> Limits:
        return Limits(
            model_bytes=round(self.max_upload_mb * MEGABYTE),
            unzipped_bytes=round(self.max_unzipped_mb * MEGABYTE),
            brief_bytes=round(self.max_brief_mb * MEGABYTE),
            brief_depth=self.max_brief_depth,
            brief_aliases=self.max_brief_aliases,
            force_rows=self.max_force_rows,
            members=self.max_members,
            load_cases=self.max_load_cases,
            combinations=self.max_combinations,
        )

    @property
    def heartbeat_s(self) -> float:
        """How often a worker renews its leases: several beats may be missed before one runs out."""
        return self.lease_s / 5

    @model_validator(mode="after")
    def _require_companions(self) -> Self:
        if self.webhook_hosts and not self.webhook_secret:
            raise InputError("Webhooks are always signed: set PORTANTE_WEBHOOK_SECRET beside PORTANTE_WEBHOOK_HOSTS.")
        # Left without credentials, the S3 client would go and ask a cloud's metadata address for some.
        if self.store_url.startswith("s3://") and not (
            self.s3_endpoint and self.s3_access_key_id and self.s3_secret_access_key
        ):
            raise InputError(
                "An S3 store needs PORTANTE_S3_ENDPOINT, PORTANTE_S3_ACCESS_KEY_ID and PORTANTE_S3_SECRET_ACCESS_KEY."
            )
        return self


def load_settings(**overrides: Any) -> Settings:
    """Reads the environment. An override that is not None outranks it."""
    try:
        return Settings(**{name: value for name, value in overrides.items() if value is not None})
    except ValidationError as error:
        first = error.errors()[0]
        raise InputError(f"The setting {_PREFIX}{str(first['loc'][0]).upper()} is wrong: {first['msg']}.") from None
