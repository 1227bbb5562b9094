//! The words of column headings, and of labels such as `Manager:`.

use super::vocabulary::Vocabulary;

pub static MAIL: Vocabulary = Vocabulary::new(
    "*email *mailadres *mailaddr mail mails smtp proxyaddresses mailbox mailid mél courriel* messagerie correo* correio* \
    epost epost* eposta epostadress epostadresse sähköposti* mejl* netfang postaelettronica adresseélectronique adresseelectronique \
    почта почты пошта пошти поща имейл емейл ταχυδρομ* メール 邮箱 邮件 郵件 郵箱 電郵 信箱 메일 \
    البريد דואל אימייל ईमेल อีเมล",
);
/// Words that add nothing to "email".
pub static MAIL_FILLER: Vocabulary = Vocabulary::new(
    "e 1 s id address addresses addr adres* indirizzo dirección direccion endereço endereco de di \
    du del do of électronique electronique electrónico electronico eletrônico eletrónico value \
    primary preferred main work business company corporate office official school university campus \
    institu* dienstlich* geschäftlich* professionnel* contact your post posta elettronica \
    электронная электронной эл адрес електронна 주소",
);
/// The person that a row is about.
pub static PERSON: Vocabulary = Vocabulary::new(
    "user users account student* employee* staff member* participant* attendee* invitee worker \
    learner person benutzer konto mitarbeiter* teilnehmer* schüler* studierende* utilisateur \
    étudiant* élève compte usuario* usuário cuenta alumno* aluno* estudiante* empleado* utente \
    студент* сотрудник* пользовател*",
);
pub static LOGIN: Vocabulary = Vocabulary::new(
    "login* logon username userid user upn principal account signin benutzer* anmelde* kennung \
    identifiant utilisateur usuario usuário utente gebruiker* логин ログイン 账号 用户名 아이디",
);
/// Not the address to prefer, though it may be the only one.
pub static SECONDARY: Vocabulary = Vocabulary::new(
    "2 3 email2 email3 mail2 mail3 personal* perso personnel* persönlich* pessoal privat* privé* privad* home \
    second* secund* zweit* alternat* alt other old previous former alias* proxy личн* 個人 个人 개인",
);
/// Usually somebody else, but a list may also be of these people.
pub static RELATED: Vocabulary = Vocabulary::new(
    "teacher* instructor* tutor* tuteur* professor* professeur* profesor* advis* lecturer* coach* trainer* ta \
    owner* billing host organizer organiser lead leader *lehrer lehrkraft dozent* docent* enseignant* \
    преподавател* учител* 教員 教师 老师",
);
/// Says something about an address without holding it.
pub static ABOUT_MAIL: Vocabulary = Vocabulary::new("type label display status verified");
pub static SOMEONE_ELSE: Vocabulary = Vocabulary::new(
    "*manager mgr *supervisor boss reportsto reportingto teamlead teamleader recovery backup parent \
    parents guardian* mother father spouse emergency assistant* mentor* sponsor* buddy referr* \
    approver* reporter assignee inviter requester requestor invitedby sentby createdby addedby requestedby modifiedby \
    approvedby updatedby *vorgesetzt wiederherstell* eltern* *betreuer *leiter notfall* führungskraft \
    responsable* supérieur* récupération recuperation secours urgence gerente jefe recuperación \
    recuperacion gestor recuperação responsável responsabile recupero leidinggevende herstel* \
    przełożon* kierownik* nadřízen* vedoucí esimie* chef* yönetici* руководител* менеджер* начальник* \
    родител* резервн* керівник* 上司 上長 保護者 再設定 经理 主管 家长 辅助 관리자 복구",
);
pub static NOTES: Vocabulary = Vocabulary::new(
    "note notes comment* remark* description action notiz* bemerk* anmerk* kommentar* hinweis* \
    remarque* nota notas comentari* comentári* observa* opmerking* notitie* uwagi poznámk* anteckning* \
    примечан* комментар* заметк* 備考 メモ 备注 備註 비고 메모",
);
pub static MESSAGE: Vocabulary = Vocabulary::new("message messages nachricht mensaje");
/// Their values say nothing about inviting: "MFA: disabled", "Time zone: etc/utc".
pub static UNRELATED: Vocabulary = Vocabulary::new(
    "mfa 2fa 2sv sso factor step marital familienstand civil pay* billing fee visa tax \
    licen* newsletter marketing subscri* notification* verif* sync* detail zone timezone \
    pronoun* path city street country leavetime endtime",
);
/// Their values may have a slash in them and be no repository.
pub static ORGANISATION: Vocabulary =
    Vocabulary::new("department dept division unit title job role course class abteilung");

pub static NAME: Vocabulary = Vocabulary::new(
    "name names fullname displayname realname publicname cn fn nom nombre nome naam namn navn nimi \
    jméno név isim фио ονοματεπώνυμο 氏名 名前 姓名 이름 성명 الاسم שם",
);
pub static NAME_PART: Vocabulary = Vocabulary::new(
    "first last firstname lastname givenname familyname surname forename vorname nachname familienname prénom \
    prenom apellido* sobrenome cognome voornaam achternaam förnamn efternamn etunimi sukunimi imię \
    nazwisko příjmení soyad* имя фамилия",
);
/// Words that add nothing to "name".
pub static NAME_FILLER: Vocabulary = Vocabulary::new(
    "s full first last given family display public real preferred legal and und et y i de complet* \
    famille vollständiger",
);

pub static REPOSITORY: Vocabulary = Vocabulary::new(
    "repo repos repourl reponame repositor* repositór* dépôt* depot repozytori* репозитори* \
    リポジトリ 仓库 저장소",
);
pub static PERMISSION: Vocabulary = Vocabulary::new(
    "permission* berechtigung* permiso* permissão permissões permess* autorisation* uprawnieni* \
    разрешени* 権限 权限 권한",
);
/// Means a permission beside a repository, and anything at all in a staff directory.
pub static ACCESS: Vocabulary = Vocabulary::new(
    "access right rights privilege* perm perms zugriff* recht rechte accès droit* acceso acesso \
    accesso toegang доступ* права",
);
/// Means a repository only beside a permission.
pub static PROJECT: Vocabulary =
    Vocabulary::new("project projekt projet proyecto projeto progetto slug");
/// Words that add nothing to "repository" or "permission".
pub static ACCESS_FILLER: Vocabulary = Vocabulary::new(
    "s 1 2 3 4 5 bitbucket git url link name slug full target team project level requested de d",
);

pub static STATUS: Vocabulary = Vocabulary::new(
    "*status *statut situation situação situación zustand stav állapot tila durum* статус* \
    состояние 状態 ステータス 在籍 状态 狀態 상태",
);
/// Means a status, or a part of a country.
pub static STATE: Vocabulary = Vocabulary::new("state estado stato état etat");
/// Over who was taken and who was not.
pub static DECISION: Vocabulary = Vocabulary::new(
    "decision verdict outcome result approval admission selected rsvp enrollment enrolment entscheidung \
    ergebnis décision decisión",
);
/// Over the address that someone uses on Bitbucket.
pub static BITBUCKET: Vocabulary = Vocabulary::new("bitbucket atlassian");
/// Over people who have signed up together.
pub static MEMBER: Vocabulary =
    Vocabulary::new("member* teammate* partner* participant* student* mitglied*");
/// Heads the first column of a form's answers.
pub static TIMESTAMP: Vocabulary = Vocabulary::new(
    "timestamp zeitstempel horodateur marcatemporal tijdstempel タイムスタンプ completiontime",
);
pub static SECRET: Vocabulary = Vocabulary::new(
    "*password *passwort *kennwort *passphrase *token *secret pass passwd passcode pwd pw pin otp key keys \
    apikey motdepasse mdp contraseña* clave senha wachtwoord hasło heslo lösenord salasana şifre пароль \
    パスワード 密码 密碼 비밀번호",
);
/// Words that add nothing to "status" or "active".
pub static STATUS_FILLER: Vocabulary = Vocabulary::new(
    "is has was s final application to be still current currently flag enrol* employment registration contract course hr \
    credential sign in inscription inscripción matrícula de d du del la da do ist",
);
pub static DATE: Vocabulary =
    Vocabulary::new("date day at on since reason time am le fecha data дата");
/// Over a date that may be yet to come.
pub static ENDING: Vocabulary = Vocabulary::new(
    "end ends enddate expir* until validto lastday lastworking ende enddatum vertragsende bis fin",
);
/// Over a yes or a no.
pub static INCLUDE: Vocabulary = Vocabulary::new(
    "invite include approved eligible attending participating still needaccess needsaccess einladen \
    teilnahme invitar",
);
pub static SENDER: Vocabulary = Vocabulary::new(
    "from sender replyto von absender de expéditeur remitente da mittente van från fra od lähettäjä \
    feladó kimden от від από מאת من 差出人 送信者 发件人 寄件者 보낸",
);
pub static RECIPIENT: Vocabulary = Vocabulary::new(
    "to cc bcc an kopie à cci para cco a aan till til do кому копия 宛先 收件人 抄送 받는",
);
