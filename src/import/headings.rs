//! What column headings and status values mean, in the languages that we know.
//!
//! Each vocabulary is a list of words, in lower case and separated by spaces.

/// Found anywhere in a heading whose spaces and punctuation are removed.
const MAIL: &str = "email courriel correo correio epost sähköposti mejl netfang postaelettronica \
    adresseélectronique adresseelectronique \
    почта почты пошта пошти поща имейл емейл ταχυδρομ メール 邮箱 邮件 郵件 郵箱 電郵 信箱 메일 \
    البريد דואל אימייל ईमेल อีเมล";
/// Words that add nothing to "email".
const FILLER: &str = "e 1 address addresses addr adresse adres adresa adress adresi indirizzo dirección \
    direccion endereço endereco de di électronique electronique electrónico electronico eletrônico \
    eletrónico value primary work user your электронная электронной эл адрес електронна 주소";
/// Not the address to prefer, though it may be the only one.
const SECONDARY: &str = "2 3 personal perso privat home secondary second alternat other old previous alias \
    teacher instructor tutor professor advis lehrer owner billing";
/// Says something about an address without holding it.
const ABOUT: &str = "type label display status verified";
/// Whose address it is, if not the person's.
const SOMEONE_ELSE: &str = "manager supervisor boss reportsto teamlead recovery backup parent guardian \
    emergency assistant mentor sponsor buddy referr approver inviter requester invitedby sentby \
    createdby addedby requestedby modifiedby vorgesetzt wiederherstell eltern betreuer responsable \
    supérieur récupération recuperation secours gerente jefe recuperación recuperacion gestor \
    recuperação responsabile recupero leidinggevende herstel przełożon kierownik nadřízen vedoucí \
    esimies chef yönetici руководител менеджер начальник резервн керівник 上司 上長 再設定 经理 主管 \
    辅助 관리자 복구";
const FREE_TEXT: &str = "note comment remark message description notiz bemerk anmerk kommentar remarque \
    nota comentario observa opmerking notitie uwagi poznámk anteckning примечан комментар заметк \
    備考 メモ 备注 備註 비고 메모";

/// These must be the whole heading, so that "Role" or "Access level" never sets a permission.
const REPOSITORY: &str = "repository repositories repo repos repositoryurl repourl repositoryname \
    repositorio repositório dépôt depot repozytorium репозиторий リポジトリ 仓库 저장소";
const PERMISSION: &str = "permission permissions berechtigung permiso permissão permesso autorisation \
    uprawnienie разрешение 権限 权限 권한";

const STATE: &str = "status state type statut état estado stato zustand typ tipo stan статус состояние \
    状態 ステータス 状态 상태";
const ACTIVE_FLAG: &str =
    "active isactive enabled isenabled accountenabled aktiv actif activo attivo ativo активен";
const BOT: &str = "bot isbot robot app serviceaccount бот";
const SUSPENDED: &str = "suspended issuspended deactivated disabled isdisabled accountdisabled inactive \
    deleted isdeleted archived blocked blockcredential locked terminated gesperrt deaktiviert inaktiv \
    gelöscht suspendu suspendue désactivé désactivée inactif suspendido suspendida desactivado \
    inactivo sospeso disattivato suspenso desativado inativo opgeschort inactief zawieszony \
    nieaktywny заблокирован приостановлен отключен неактивен 停止中 停止 無効 已停用 已暂停 정지됨";
const YES: &str = "true yes y 1 x ja wahr oui vrai sí si sim да";
const NO: &str = "false no n 0 nein falsch non faux não нет";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Heading {
    Address(Rank),
    /// Notes, managers, recovery addresses: never read unless the admin chooses it.
    OffLimits,
    Repository,
    Permission,
    Status(StatusColumn),
    Unknown,
}

/// Best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Plain,
    Qualified,
    Secondary,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StatusColumn {
    /// Holds words such as "Suspended".
    State,
    /// These hold yes or no.
    Active,
    Suspended,
    Bot,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inactive {
    Bot,
    Suspended,
}

pub fn classify(heading: &str) -> Heading {
    if heading.len() > 200 {
        return Heading::Unknown;
    }
    let heading = heading.to_lowercase();
    let main = heading.split(['[', '(']).next().unwrap_or_default();
    let name = squash(main);
    let words = words(main);
    if contains(SOMEONE_ELSE, &squash(&heading)) || contains(FREE_TEXT, &name) {
        Heading::OffLimits
    } else if is_about_mail(main) {
        address_rank(&heading, &words).map_or(Heading::Unknown, Heading::Address)
    } else if lists(REPOSITORY, &name) {
        Heading::Repository
    } else if lists(PERMISSION, &name) {
        Heading::Permission
    } else if lists(ACTIVE_FLAG, &name) {
        Heading::Status(StatusColumn::Active)
    } else if lists(SUSPENDED, &name) {
        Heading::Status(StatusColumn::Suspended)
    } else if lists(BOT, &name) {
        Heading::Status(StatusColumn::Bot)
    } else if contains(STATE, &name) {
        Heading::Status(StatusColumn::State)
    } else {
        Heading::Unknown
    }
}

/// Whether a line of running text is only a title such as "Emails:" or "Address".
pub fn is_title(line: &str) -> bool {
    let line = line.trim_end_matches(':').to_lowercase();
    matches!(classify(&line), Heading::Address(_)) || lists(FILLER, &line) && line.len() > 4
}

fn is_about_mail(heading: &str) -> bool {
    // "user.email" is a heading; "ana.email.com" is an address that lost its @.
    let heading = if heading.contains(' ') {
        heading
    } else {
        heading.rsplit('.').next().unwrap_or_default()
    };
    let words = words(heading);
    let is_sentence = words.len() > 6 || heading.contains([',', ';', '\t', '|', '@']);
    let is_mail = |word: &&str| word.starts_with("mail") || *word == "mél";
    !is_sentence && (contains(MAIL, &squash(heading)) || words.iter().any(is_mail))
}

fn address_rank(heading: &str, main_words: &[&str]) -> Option<Rank> {
    let is_secondary = |word: &&str| {
        SECONDARY.split(' ').any(|stem| word.starts_with(stem)) || word.ends_with(['2', '3'])
    };
    let is_plain = |word: &&str| {
        lists(FILLER, word) || is_about_mail(word) || contains(MAIL, &format!("e{word}"))
    };
    if main_words.iter().any(|word| lists(ABOUT, word)) {
        None
    } else if words(heading).iter().any(is_secondary) {
        Some(Rank::Secondary)
    } else if main_words.iter().all(is_plain) {
        Some(Rank::Plain)
    } else {
        Some(Rank::Qualified)
    }
}

impl StatusColumn {
    pub fn reads(self, value: &str) -> Option<Inactive> {
        let value = value.to_lowercase();
        let (whole, words) = (squash(&value), words(&value));
        // "Deactivated user" counts; "Not suspended" and "App development" do not.
        let is_suspended =
            lists(SUSPENDED, &whole) || words.first().is_some_and(|it| lists(SUSPENDED, it));
        match self {
            Self::State if lists(BOT, &whole) || words.contains(&"bot") => Some(Inactive::Bot),
            Self::Bot if lists(YES, &value) => Some(Inactive::Bot),
            Self::State if is_suspended => Some(Inactive::Suspended),
            Self::Active if lists(NO, &value) => Some(Inactive::Suspended),
            Self::Suspended if lists(YES, &value) => Some(Inactive::Suspended),
            _ => None,
        }
    }
}

/// How many known words with letters outside ASCII occur in `text`.
pub fn non_ascii_words_in(text: &str) -> usize {
    let text = text.to_lowercase();
    let known = [MAIL, FILLER, SOMEONE_ELSE, FREE_TEXT, REPOSITORY, PERMISSION, STATE, SUSPENDED];
    let words = known.iter().flat_map(|vocabulary| vocabulary.split(' '));
    words.filter(|word| word.len() > 5 && !word.is_ascii() && text.contains(word)).count()
}

fn words(text: &str) -> Vec<&str> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect()
}

fn squash(text: &str) -> String {
    text.replace(|c: char| !c.is_alphanumeric(), "")
}

fn lists(vocabulary: &str, word: &str) -> bool {
    !word.is_empty()
        && vocabulary.contains(word)
        && vocabulary.split(' ').any(|known| known == word)
}

fn contains(vocabulary: &str, text: &str) -> bool {
    vocabulary.split(' ').any(|stem| text.contains(stem))
}
