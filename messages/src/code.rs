//! The stable codes. Each has a lesson in `lessons.md`, and a number is never reused.

macro_rules! codes {
    ($($name:ident = $id:ident,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Code {
            $($name,)*
        }

        impl Code {
            pub const ALL: &[Code] = &[$(Code::$name,)*];

            pub fn id(self) -> &'static str {
                match self {
                    $(Code::$name => stringify!($id),)*
                }
            }
        }
    };
}

codes! {
    Unreadable = E001,
    NotText = E002,
    TooLarge = E003,
    CannotWrite = E004,
    CannotUse = E005,
    UseCycle = E006,
    UseOutside = E007,
    TooManyUses = E008,
    Usage = E009,
    Unworded = E010,

    Unclosed = E101,
    StrayCloser = E102,
    Mismatched = E103,
    Brace = E104,
    MissingPart = E105,
    ExtraPart = E106,
    ExpectedName = E107,
    NestedDefinition = E108,
    BadHead = E109,
    Habit = E110,
    NumberOutOfRange = E111,
    ReservedWord = E112,
    RepeatedName = E113,
    ExtensionOff = E114,
    TooDeep = E115,
    TooLong = E116,
    Misplaced = E117,

    UnboundVariable = E201,
    SetUnbound = E202,
    UndefinedFunction = E203,
    ArgumentCount = E204,
    DivisionByZero = E205,
    Overflow = E206,
    NotACodePoint = E207,
    BadInput = E208,
    NotANumber = E209,
    NotAFunction = E210,
    NoRule = E211,
    Misshapen = E212,

    StepLimit = E301,
    DepthLimit = E302,
    Interrupted = E303,
    DisplayLimit = E304,
    SizeLimit = E305,
    TimeLimit = E306,

    ExpectFailed = E401,
    AssertFailed = E402,
    NoErrorRaised = E403,
    TestWentWrong = E404,
    NotWritten = E405,
    Forbidden = E406,
    BadProblem = E407,
    NotSubmitted = E408,

    Unterminated = E501,
    BadLiteral = E502,
    Unexpected = E503,
    OutsideLanguage = E504,
    MisplacedReturn = E505,
    TypeMismatch = E506,
    MissingType = E507,

    Notation = E601,
    UnknownRule = E602,
    WrongRule = E603,
    WrongPremise = E604,
    NotThreaded = E605,
    WrongConclusion = E606,
    Unsettled = E607,
    Hole = E608,
    NotGiven = E609,
    BadCases = E610,
    FalseFact = E611,
    NotTheGoal = E612,

    RuleFile = E701,
    NotInTheGrammar = E702,
    TooHard = E703,
    CannotBeRun = E704,
    TwoReadings = E705,
    NoDerivation = E706,
    Undetermined = E707,
    Precedence = E708,
    Binder = E709,
    List = E710,
    Function = E711,
    Context = E712,
    NegatesItself = E713,
    CannotExtend = E714,
    StepsInACircle = E715,

    NotEquivalent = E801,
    LanguagesDiffer = E802,
    LawRefuted = E803,
    MalformedLaw = E804,

    UnusedParameter = W001,
    RedefinesBasis = W002,
    StrictRecursion = W003,
    OtherEdition = W004,
    TooManyErrors = W005,
    PartOfTrace = W006,
    Unreached = W007,
    OwnLanguage = W008,
    Shared = W009,
    DoubtfulProblem = W010,
    PassedOver = W011,
    ReadAsEmpty = W012,
    DefinedAgain = W013,
    Ambiguous = W014,
    IdleNonterminal = W015,
    Dropped = W016,
    Overlap = W017,
    Anything = W018,
    HiddenByForm = W019,
    EmptyClaim = W020,
    UnlikeJavaScript = W021,
    IdleOption = W022,
    LeftAlone = W023,
    NotAnyExpression = W024,
    NotInLatex = W025,
    NeverMet = W026,
    Remark = W027,
    NoBinders = W028,
    StuckTerm = W029,
    MoreAnswers = W030,
}
