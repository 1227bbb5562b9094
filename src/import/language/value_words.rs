//! The words of cells and of running text.

use super::vocabulary::Vocabulary;

/// Says by itself that someone is not to be invited.
pub static INACTIVE: Vocabulary = Vocabulary::new(
    "inactiv* deactiv* disabled suspend* suspens* deleted deletion archived blocked block locked \
    terminat* left leaver* leaving leave onleave exit exited gone former resign* retired departed \
    departure dismissed fired offboard* separat* deprovisioned deceased drop dropped dropout \
    withdr* unenrol* expelled graduated alumni cancel* declined rejected expired remove* revoke* \
    exclude* skip ignore obsolete quit laidoff kick takeoff takethemoff taketheseoff notapproved notyetapproved \
    denied waitlist* dontinvite dontadd donotinvite donotuse donotadd nolonger \
    inaktiv* deaktiv* gesperrt gelöscht ausgeschieden* ausgetreten austritt* abgemeldet gekündigt \
    exmatrikuliert ehemalig* verlassen inactif* désactiv* désinscri* parti partie sorti sortie \
    départ quitté* démission* abandon* radié* supprimé* desactiv* desativ* inativ* baja retirad* desligad* \
    eliminad* trancad* sospes* disattiv* inattiv* cessat* ritirat* opgeschort inactief uitdienst \
    uitgeschreven vertrokken slutat avslutad zawieszon* nieaktywn* zwolnion* skreślon* neaktivní \
    pasif ayrıl* заблокирован* приостановлен* отключен* неактив* уволен* увольнени* отчислен* \
    звільнен* 停止 無効 退職 退学 休職 休学 停用 暂停 离职 離職 退课 정지 퇴사 퇴직 자퇴 비활성",
);

pub static ACTIVE: Vocabulary = Vocabulary::new(
    "active onboarding probation* accepted selected admitted approved confirmed enabled enrolled registered employed current aktiv eingeschrieben angemeldet \
    immatrikuliert actif inscrit* activo activa inscrito inscrita matriculad* alta ativo ativa attivo \
    attiva iscritt* actief ingeschreven aktywn* aktivní aktif актив* работает 有効 在職 在学 在籍 在职 \
    在读 正常 재직 재학",
);
/// Describes someone without speaking against them.
pub static HARMLESS: Vocabulary = Vocabulary::new(
    "member* admin* owner user users guest* staff employee* student* teacher* faculty instructor* ta tas tutor* maintainer* \
    contractor* consultant* freelance* intern interns internal extern external permanent regular full part \
    time fulltime parttime new ok licensed verified freshman sophomore \
    junior senior undergrad* graduate lead team tech dev* engineer* qa test tester ops design* ux pm \
    po product manager backend frontend sales support hr it work he him his she her hers they them \
    mitglied gast vollzeit teilzeit",
);
/// Stands before a word for leaving, as in "has left".
pub static AUXILIARY: Vocabulary = Vocabulary::new("has is was a est ha hat ist heeft foi");
pub static BOT: Vocabulary = Vocabulary::new("bot robot serviceaccount бот");
pub static YES: Vocabulary =
    Vocabulary::new("true yes y 1 x ✓ ✔ ✅ ☑ ja j wahr oui vrai sí si sì sim tak ano да はい 是");
pub static NO: Vocabulary =
    Vocabulary::new("false no n 0 ✗ ✘ ❌ ☐ nein falsch non faux não nee nej nie ne нет いいえ 否");
/// Stands for an empty cell.
pub static NOTHING: Vocabulary = Vocabulary::new("- – — n/a na none null nil never");
pub static EXAMPLE: Vocabulary = Vocabulary::new(
    "example sample eg beispiel bsp zb exemple ejemplo exemplo esempio voorbeeld przykład пример \
    例 예시",
);
/// A level of access, though perhaps not in Bitbucket's own words.
pub static ACCESS_LEVEL: Vocabulary =
    Vocabulary::new("read write ro rw pull push lecture escrita чтение запись");

/// May stand beside an address without being a piece of it.
pub static CONNECTOR: Vocabulary = Vocabulary::new(
    "and or also plus add invite give grant send please pls to for with is are at as of on in by via ask use but \
    not except then both these cc bcc email mail address contact user thanks too und oder sowie \
    auch bitte lade ein an für ist et ou à pour invitez inviter ajouter ajoutez y e o a para invita \
    invitar convide per en og och i oraz",
);
pub static GREETING: Vocabulary =
    Vocabulary::new("hi hello hey dear hallo moin bonjour salut hola olá ciao hej привет");
pub static CLOSING: Vocabulary = Vocabulary::new(
    "thanks thank thx regards best cheers sincerely grüße grüßen gruß danke cordialement merci \
    saludos gracias atenciosamente уважением",
);
/// Asks for people to be let in.
pub static INVITING: Vocabulary = Vocabulary::new(
    "add invite invitees give grant join joins joiner* joining starter* new newcomer* hire hires \
    need* starting onboard einladen hinzufügen lade neu neue invitez inviter ajouter ajoutez invita \
    invitar convide",
);
/// Brings in one more person, or parts two people's words from each other.
pub static AND: Vocabulary =
    Vocabulary::new("and or also plus too ps forgot but then und oder sowie auch et ou y");
/// Says nothing for or against anyone.
pub static PLAIN: Vocabulary = Vocabulary::new(
    "a an the these those this them their our my following below here is are it s can could would you \
    please pls kindly oh ok all both everyone one two three four five people folks person colleague* \
    list emails addresses to for with on in of as access permission* rights repo repos repository \
    project group bitbucket start starts starting today tomorrow next week monday tuesday \
    wednesday thursday friday january february march april may june july august september october \
    november december bitte die diese folgende* ein für les à pour",
);
pub static WROTE: Vocabulary = Vocabulary::new(
    "wrote writes schrieb écrit escribió escreveu scritto schreef skrev napisał* писал* написал* 写道",
);
/// Brings in another person's address.
pub static REFERRAL: Vocabulary = Vocabulary::new("ask via through questions");
