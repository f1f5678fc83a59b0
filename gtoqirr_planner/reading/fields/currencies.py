"""Currencies by code and by sign. Nothing is converted, so a file may use any one of them."""

import unicodedata
from functools import lru_cache

_CODES = (  # ISO 4217, but for KGS, which in a parts list means kilograms
    "AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BHD BIF BMD BND BOB BRL BSD BTN BWP "
    "BYN BZD CAD CDF CHF CLP CNY COP CRC CUP CVE CZK DJF DKK DOP DZD EGP ERN ETB EUR FJD FKP GBP "
    "GEL GHS GIP GMD GNF GTQ GYD HKD HNL HTG HUF IDR ILS INR IQD IRR ISK JMD JOD JPY KES KHR "
    "KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LSL LYD MAD MDL MGA MKD MMK MNT MOP MRU MUR MVR MWK "
    "MXN MYR MZN NAD NGN NIO NOK NPR NZD OMR PAB PEN PGK PHP PKR PLN PYG QAR RON RSD RUB RWF SAR "
    "SBD SCR SDG SEK SGD SHP SLE SOS SRD SSP STN SYP SZL THB TJS TMT TND TOP TRY TTD TWD TZS UAH "
    "UGX USD UYU UZS VES VND VUV WST XAF XCD XCG XOF XPF YER ZAR ZMW ZWG ZWL "
)
_DOLLARS = "USD CAD AUD NZD SGD HKD TWD MXN BRL ARS CLP COP UYU DOP JMD TTD BBD BSD FJD NAD XCD"
_SIGNS = {
    "$": _DOLLARS, "dollar": _DOLLARS, "us$": "USD", "c$": "CAD", "ca$": "CAD", "a$": "AUD",
    "au$": "AUD", "nz$": "NZD", "s$": "SGD", "hk$": "HKD", "nt$": "TWD", "mx$": "MXN", "r$": "BRL",
    "€": "EUR", "euro": "EUR", "£": "GBP EGP", "¥": "JPY CNY", "円": "JPY", "元": "CNY TWD",
    "rmb": "CNY", "₩": "KRW", "₹": "INR", "rs": "INR PKR LKR NPR MUR", "rp": "IDR", "rm": "MYR",
    "฿": "THB", "₫": "VND", "₱": "PHP", "kr": "SEK NOK DKK ISK", "fr": "CHF", "zł": "PLN",
    "kč": "CZK", "lei": "RON", "₽": "RUB", "руб": "RUB", "₴": "UAH", "₺": "TRY", "tl": "TRY",
    "₪": "ILS", "₦": "NGN", "r": "ZAR", "dollars": _DOLLARS, "euros": "EUR",
}  # fmt: skip


@lru_cache(maxsize=256)
def codes(word: str) -> frozenset[str]:
    """Return the currencies that a code or a sign may stand for: none, if it is neither.

    Examples
    --------
    >>> sorted(codes("¥")), sorted(codes("sek")), sorted(codes("kgs"))
    (['CNY', 'JPY'], ['SEK'], [])
    """
    word = unicodedata.normalize("NFKC", word).casefold()
    if meanings := _SIGNS.get(word):
        return frozenset(meanings.split())
    is_sign = len(word) == 1 and unicodedata.category(word) == "Sc" and word != "¢"
    if is_sign or word.upper() in _CODES.split():
        return frozenset([word.upper()])
    return frozenset()
