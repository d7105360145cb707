"""Downloads through QGIS, which knows the user's proxy and the authorities that the user trusts."""

from __future__ import annotations

from qgis.core import QgsBlockingNetworkRequest, QgsFeedback
from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtNetwork import QNetworkRequest


def download(address: str, feedback: QgsFeedback) -> tuple[bytes, str]:
    """Return the content, and the address that it came from after any redirection. Raises OSError with the cause."""
    request = QgsBlockingNetworkRequest()
    if request.get(QNetworkRequest(QUrl(address)), True, feedback) != QgsBlockingNetworkRequest.ErrorCode.NoError:
        raise OSError(request.errorMessage())
    reply = request.reply()
    return bytes(reply.content()), reply.request().url().toString() or address
