/**
 * The functions that Univer calculates, by signature (see `define`). Arguments are converted, intersected and
 * lifted before it sees them. Its other functions are not Excel's, or have versions of our own.
 */
export const scalarSignatures: Readonly<Record<string, string>> = {
  '': 'PI',
  number: `ACOS ACOSH ACOT ACOTH ASIN ASINH ATAN ATANH COS COSH COT COTH CSC CSCH DEGREES EVEN EXP FACT LN LOG10 ODD
    RADIANS SEC SECH SIGN SIN SINH SQRT TAN TANH FISHER FISHERINV GAMMA GAMMALN GAMMALN.PRECISE GAUSS PHI NORMSDIST
    NORMSINV NORM.S.INV ISOWEEKNUM UNICHAR`,
  'number number?': 'LOG WEEKDAY',
  'number number': `BITAND BITLSHIFT BITOR BITRSHIFT BITXOR ATAN2 COMBIN COMBINA PERMUT PERMUTATIONA CHIDIST CHIINV
    CHISQ.DIST.RT CHISQ.INV CHISQ.INV.RT TINV T.INV T.INV.2T T.DIST.2T T.DIST.RT DAYS`,
  'number logical': 'NORM.S.DIST',
  'number number number?': 'BASE',
  'number number text': 'DATEDIF',
  'number number logical': 'CHISQ.DIST EXPON.DIST EXPONDIST POISSON POISSON.DIST T.DIST',
  'number number number': `BINOM.INV CRITBINOM CONFIDENCE CONFIDENCE.NORM CONFIDENCE.T FDIST FINV F.DIST.RT F.INV
    F.INV.RT GAMMAINV GAMMA.INV LOGINV LOGNORM.INV LOGNORMDIST NEGBINOMDIST NORMINV NORM.INV STANDARDIZE TDIST
    PDURATION RRI SLN`,
  'number number number number?': 'BINOM.DIST.RANGE',
  'number number number logical': `BINOMDIST BINOM.DIST F.DIST GAMMADIST GAMMA.DIST LOGNORM.DIST NEGBINOM.DIST
    NORMDIST NORM.DIST WEIBULL WEIBULL.DIST`,
  'number number number number': 'HYPGEOMDIST ISPMT SYD',
  'number number number number? number?': 'NPER',
  'number number number [number] [number]': 'BETADIST BETAINV BETA.INV',
  'number number number logical [number] [number]': 'BETA.DIST',
  'number number number number logical': 'HYPGEOM.DIST',
  'number number number number [number]': 'DB DDB',
  'number number number number number? number?': 'IPMT PPMT',
  'number number number number? number? [number]': 'RATE',
  'number number number number number [number] logical?': 'VDB',
  strict: 'ERF.PRECISE ERFC ERFC.PRECISE FACTDOUBLE SQRTPI',
  'strict [strict]': 'DEC2BIN DEC2HEX DEC2OCT DELTA ERF GESTEP WEEKNUM',
  'strict strict': 'BESSELI BESSELJ BESSELK BESSELY EFFECT NOMINAL QUOTIENT',
  'strict strict [strictText]': 'COMPLEX',
  'strict strict strict': 'TBILLEQ TBILLPRICE TBILLYIELD',
  'strict strict strict [strict]': 'COUPDAYBS COUPDAYS COUPDAYSNC COUPNCD COUPNUM COUPPCD',
  'strict strict strict strict [strict]': 'ACCRINTM DISC INTRATE PRICEDISC RECEIVED YIELDDISC',
  'strict strict strict strict strict [strict]': 'DURATION MDURATION PRICEMAT YIELDMAT',
  'number value?': 'ROMAN',
  'strict strict strict strict strict strict': 'CUMIPMT CUMPRINC',
  'strict strict strict strict strict strict [strict]': 'PRICE YIELD',
  strictText: `BIN2DEC HEX2DEC OCT2DEC IMABS IMAGINARY IMARGUMENT IMCONJUGATE IMCOS IMCOSH IMCOT IMCSC IMCSCH IMEXP
    IMLN IMLOG10 IMLOG2 IMREAL IMSEC IMSECH IMSIN IMSINH IMSQRT IMTAN`,
  'strictText [strict]': 'BIN2HEX BIN2OCT HEX2BIN HEX2OCT OCT2BIN OCT2HEX',
  'strictText strictText': 'IMDIV IMSUB',
  'strictText strict': 'IMPOWER',
  text: 'ARABIC CLEAN UNICODE ENCODEURL',
  'text number': 'DECIMAL',
  'text [text] [text]': 'NUMBERVALUE',
  'array [number]': 'IRR',
  'strict strict [array]': 'NETWORKDAYS WORKDAY',
  'strict strict [value] [array]': 'NETWORKDAYS.INTL WORKDAY.INTL',
  'array ...array': 'IMSUM IMPRODUCT GCD LCM MULTINOMIAL',
  'array number number': 'MIRR',
  'array array [strict]': 'XIRR',
  'strict array array': 'XNPV',
  'strict array': 'FVSCHEDULE',
  'strict strict strict array': 'SERIESSUM',
  array: 'MDETERM',
  'array array': `CORREL PEARSON RSQ SLOPE INTERCEPT STEYX COVAR COVARIANCE.P COVARIANCE.S SUMX2MY2 SUMX2PY2 SUMXMY2
    CHITEST CHISQ.TEST FTEST F.TEST`,
  'number array array': 'FORECAST FORECAST.LINEAR',
  'array array number number': 'TTEST T.TEST',
  'array number [number]': 'ZTEST Z.TEST PERCENTRANK PERCENTRANK.INC PERCENTRANK.EXC',
  'array number': 'TRIMMEAN',
  'array array number [number]': 'PROB',
}

/** Those that may give an array. */
export const arraySignatures: Readonly<Record<string, string>> = {
  number: 'MUNIT',
  array: 'MINVERSE',
  'array array': 'MMULT',
  'array [array] [logical] [logical]': 'LINEST LOGEST',
  'array [array] [array] [logical]': 'TREND GROWTH',
}

/** Those that take any number of numbers. */
export const listNames = 'AVEDEV DEVSQ GEOMEAN HARMEAN KURT SKEW SKEW.P SUMSQ'.split(' ')
